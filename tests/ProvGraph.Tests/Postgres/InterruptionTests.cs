using System.Net;
using System.Net.Sockets;
using ProvGraph.Postgres;
using ProvGraph.Tests.Support;
using static ProvGraph.Tests.Postgres.EngineExtensions;

namespace ProvGraph.Tests.Postgres;

/// <summary>The queries here would run for hours, so a test that ends at all did not wait for one.</summary>
public sealed class InterruptionTests : IDisposable
{
    private const string Sleeping = "SELECT pg_sleep(36000)::text";
    private const string Endless = "SELECT generate_series(1, 1000000000000)::text";

    private readonly CancellationTokenSource _cancellation = new();

    public void Dispose() => _cancellation.Dispose();

    [Theory]
    [InlineData(Sleeping)]
    [InlineData(Endless)]
    public async Task The_token_cancels_the_query_on_the_server(string sql)
    {
        using var engine = Open(OwnServer.Cluster.Url);
        var backend = engine.Value("SELECT pg_backend_pid()");
        var reading = Task.Run(() => Drain(engine, sql), TestContext.Current.CancellationToken);
        Eventually(() => Activity(backend) == $"active|{sql}");
        await _cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reading);

        // The session is still open, so it was the request that stopped the query.
        Eventually(() => Activity(backend) == $"idle in transaction (aborted)|{sql}");
    }

    [Theory]
    [InlineData(Sleeping, 0)]
    [InlineData(Endless, 0)]
    [InlineData(Endless, 50_000)]
    public void Disposing_a_cursor_early_stops_the_query(string sql, int rows)
    {
        using var engine = Open(OwnServer.Cluster.Url);
        var backend = engine.Value("SELECT pg_backend_pid()");
        using (var cursor = engine.Query(sql))
        {
            Assert.All(Enumerable.Range(0, rows), _ => Assert.True(cursor.Read()));
        }

        Eventually(() => Activity(backend) != $"active|{sql}");
    }

    [Fact]
    public void Disposing_the_engine_ends_the_session_under_an_open_cursor()
    {
        var engine = Open(OwnServer.Cluster.Url);
        var backend = engine.Value("SELECT pg_backend_pid()");
        Assert.True(engine.Query(Endless).Read());
        engine.Dispose();
        Eventually(() => Activity(backend) == "");
    }

    [Fact]
    public async Task The_token_ends_connecting_to_a_server_that_does_not_answer()
    {
        using var network = new Relay(OwnServer.Cluster.Port);
        network.FallSilent();
        var opening = Task.Run(() => Open($"{network.Url}?connect_timeout=0"), TestContext.Current.CancellationToken);
        Eventually(() => network.WasDialled);
        await _cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => opening);
        Assert.Contains("no answer in time", FailsWith("E410", () => PostgresEngine.Open($"{network.Url}?connect_timeout=1", default)));
    }

    [Fact]
    public void The_token_ends_a_query_whose_server_has_fallen_silent()
    {
        using var network = new Relay(OwnServer.Cluster.Port);
        using var engine = Open($"{network.Url}?connect_timeout=0");
        network.FallSilent();
        _cancellation.CancelAfter(50);
        Assert.ThrowsAny<OperationCanceledException>(() => Drain(engine, "SELECT 'never sent'"));
    }

    [Fact]
    public void A_server_that_is_down_is_named()
    {
        using var deaf = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        deaf.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        Assert.StartsWith(
            $"cannot connect to PostgreSQL at {deaf.LocalEndPoint}: connection refused",
            FailsWith("E410", () => Open($"postgresql://ann:hunter@{deaf.LocalEndPoint}/shop")));

        using var engine = Open($"postgresql://postgres@{deaf.LocalEndPoint},127.0.0.1:{OwnServer.Cluster.Port}/postgres");
        Assert.Equal($"{OwnServer.Cluster.Port}", engine.Value("SELECT inet_server_port()"));
    }

    [Fact]
    public void A_backend_that_is_terminated_mid_result_is_a_lost_connection()
    {
        using var engine = Open(OwnServer.Cluster.Url);
        var backend = engine.Value("SELECT pg_backend_pid()");
        FailsWith("E420", () => Drain(engine, Endless, () => OwnServer.Cluster.Psql($"SELECT pg_terminate_backend({backend})")));
        FailsWith("E420", () => engine.Rows("SELECT 'again'"));
        FailsWith("E420", () => engine.Find("anything"));
    }

    [Fact]
    public void A_backend_that_is_terminated_while_idle_is_a_lost_connection()
    {
        using var engine = Open(OwnServer.Cluster.Url);
        var backend = engine.Value("SELECT pg_backend_pid()");
        OwnServer.Cluster.Psql($"SELECT pg_terminate_backend({backend})");
        Eventually(() => Activity(backend) == "");
        FailsWith("E420", () => engine.Find("anything"));
    }

    [Fact]
    public void A_server_that_crashes_mid_result_is_a_lost_connection()
    {
        OwnServer.Require();
        using var doomed = PostgresCluster.Start();
        using var engine = Open(doomed.Url);
        FailsWith("E420", () => Drain(engine, Endless, doomed.Stop));
    }

    [Fact]
    public void A_cancel_by_the_server_is_its_failure_and_not_an_interruption()
    {
        using var limited = Open(OwnServer.Cluster.Url);
        limited.Rows("SET LOCAL statement_timeout = 10", 0);
        Assert.Contains("due to statement timeout", FailsWith("E422", () => limited.Rows(Sleeping)));

        using var engine = Open(OwnServer.Cluster.Url);
        var backend = engine.Value("SELECT pg_backend_pid()");
        Assert.Contains("due to user request", FailsWith("E422", () => Drain(engine, Endless, () => OwnServer.Cluster.Psql($"SELECT pg_cancel_backend({backend})"))));
    }

    private static string Activity(string backend) => OwnServer.Cluster.Psql($"SELECT state, query FROM pg_stat_activity WHERE pid = {backend}");

    private static void Drain(PostgresEngine engine, string sql, Action afterFirstRow = null)
    {
        using var cursor = engine.Query(sql);
        for (; cursor.Read(); afterFirstRow = null)
        {
            afterFirstRow?.Invoke();
        }
    }

    private PostgresEngine Open(string connection) => PostgresEngine.Open(connection, _cancellation.Token);
}
