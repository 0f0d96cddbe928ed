using System.Collections.Concurrent;
using ProvGraph.Tests.Support;
using PuppeteerSharp;

namespace ProvGraph.Tests.Core.Output;

/// <summary>One headless Chromium for all the tests of a class, started when the first needs it.</summary>
public sealed class Browser : IAsyncDisposable
{
    private static readonly string[] Offline =
        ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", "--no-first-run"];

    private IBrowser _browser;

    public async ValueTask DisposeAsync() => await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);

    /// <summary>Opens the page from a file, and fails if it logs, throws, opens a dialog or requests anything.</summary>
    internal async Task Visit(string html, Func<IPage, Task> use)
    {
        _browser ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Prerequisite.Program("chromium", "chromium-browser", "google-chrome", "chrome"),
            Args = Environment.IsPrivilegedProcess ? [.. Offline, "--no-sandbox"] : Offline,
            DefaultViewport = new ViewPortOptions { Width = 1400, Height = 800 },
        });
        using var folder = new TemporaryFolder();
        var address = new Uri(folder.Write("page.html", html)).AbsoluteUri;
        var events = new ConcurrentQueue<string>();
        await using var page = await _browser.NewPageAsync();
        page.Console += (_, logged) => events.Enqueue($"console: {logged.Message.Text}");
        page.PageError += (_, error) => events.Enqueue($"error: {error.Message}");
        page.Request += (_, sent) => events.Enqueue(sent.Request.Url);
        page.Dialog += async (_, opened) =>
        {
            events.Enqueue($"dialog: {opened.Dialog.Message}");
            await opened.Dialog.Dismiss();
        };

        await page.GoToAsync(address);
        await use(page);

        Assert.Equal([address], events);
    }
}
