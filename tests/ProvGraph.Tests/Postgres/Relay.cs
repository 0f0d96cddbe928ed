using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace ProvGraph.Tests.Postgres;

/// <summary>A network in front of a real server that can be made to lose every packet.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentBag<TcpClient> _ends = [];
    private volatile bool _silent;

    public Relay(int serverPort)
    {
        _listener.Start();
        _ = Accept(serverPort);
    }

    public string Url => $"postgresql://postgres@{_listener.LocalEndpoint}/postgres";

    public bool WasDialled => !_ends.IsEmpty;

    public void FallSilent() => _silent = true;

    public void Dispose()
    {
        _listener.Dispose();
        foreach (var end in _ends)
        {
            end.Dispose();
        }
    }

    private async Task Accept(int serverPort)
    {
        while (true)
        {
            var client = await _listener.AcceptTcpClientAsync().ConfigureAwait(false);
            var server = new TcpClient("127.0.0.1", serverPort);
            _ends.Add(client);
            _ends.Add(server);
            _ = Pass(client.GetStream(), server.GetStream());
            _ = Pass(server.GetStream(), client.GetStream());
        }
    }

    private async Task Pass(NetworkStream from, NetworkStream to)
    {
        var buffer = new byte[8192];
        while (await from.ReadAsync(buffer).ConfigureAwait(false) is > 0 and var count && !_silent)
        {
            await to.WriteAsync(buffer.AsMemory(0, count)).ConfigureAwait(false);
        }
    }
}
