using System.Diagnostics;
using System.Net.WebSockets;
using System.Text.Json;

namespace SindyFast.Cli.Tests;

/// <summary>What a browser made of a page.</summary>
/// <param name="Errors">Uncaught exceptions, console errors, and what the browser itself refused or failed to load.</param>
/// <param name="Requests">Everything that the page asked for, other than itself.</param>
/// <param name="Plots">For each plot that takes up room and draws data, the id of its section.</param>
/// <param name="Text">The text that a reader sees.</param>
/// <param name="Overflows">Whether the page is wider than the window.</param>
public sealed record Visit(List<string> Errors, List<string> Requests, string[] Plots, string Text, bool Overflows);

/// <summary>
/// A headless Chromium of the tests' own, from $SINDYFAST_CHROMIUM or the PATH, driven by its DevTools protocol.
/// </summary>
public sealed class Chromium : IDisposable
{
    // Grid lines and frames have two or four points, so data is a longer line, or dots.
    private const string Survey = """
        ({
          plots: [...document.querySelectorAll('svg')]
            .filter(svg => svg.getBoundingClientRect().width > 200 && svg.getBoundingClientRect().height > 50)
            .filter(svg => svg.querySelector('path')
              || [...svg.querySelectorAll('polyline')].some(line => line.points.length > 5))
            .map(svg => svg.closest('section').id),
          text: document.body.innerText,
          overflows: document.documentElement.scrollWidth > document.documentElement.clientWidth,
        })
        """;

    private readonly ScratchFolder profile = new();
    private readonly ClientWebSocket socket = new() { Options = { Proxy = null } };
    private readonly List<JsonElement> events = [];
    private Process process;
    private Task silence;
    private int calls;

    /// <summary>Opens a local file in a new tab. Skips the test where there is no Chromium.</summary>
    public async Task<Visit> Open(string path, int width = 1200)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        CancellationToken stop = patience.Token;
        if (process is null)
            await Start(stop);
        string url = new Uri(path).AbsoluteUri;
        string targetId = (await Call(null, "Target.createTarget", new { url = "about:blank" }, stop))
            .GetProperty("targetId").GetString();
        string tab = (await Call(null, "Target.attachToTarget", new { targetId, flatten = true }, stop))
            .GetProperty("sessionId").GetString();
        foreach (string domain in new[] { "Page", "Network", "Runtime", "Log" })
            await Call(tab, domain + ".enable", new { }, stop);
        await Call(
            tab, "Emulation.setDeviceMetricsOverride", new { width, height = 800, deviceScaleFactor = 1, mobile = false }, stop);
        await Call(tab, "Page.setLifecycleEventsEnabled", new { enabled = true }, stop);

        // The tab's blank page may report its own load late, and only the loader tells the two apart.
        events.Clear();
        string loader = (await Call(tab, "Page.navigate", new { url }, stop)).GetProperty("loaderId").GetString();
        while (!Events("Page.lifecycleEvent").Any(stage =>
            (stage.GetProperty("name").GetString(), stage.GetProperty("loaderId").GetString()) == ("load", loader)))
            events.Add(await Receive(stop));
        JsonElement seen = (await Call(tab, "Runtime.evaluate", new { expression = Survey, returnByValue = true }, stop))
            .GetProperty("result").GetProperty("value");
        await Call(null, "Target.closeTarget", new { targetId }, stop);
        return new Visit(
            [.. Events("Runtime.exceptionThrown").Concat(Events("Runtime.consoleAPICalled"))
                .Concat(Events("Log.entryAdded")).Select(error => error.GetRawText())],
            [.. Events("Network.requestWillBeSent")
                .Select(sent => sent.GetProperty("request").GetProperty("url").GetString()).Where(asked => asked != url)],
            seen.GetProperty("plots").Deserialize<string[]>(),
            seen.GetProperty("text").GetString(),
            seen.GetProperty("overflows").GetBoolean());
    }

    public void Dispose()
    {
        socket.Dispose();
        process?.Kill(entireProcessTree: true);
        process?.WaitForExit();

        // Its other processes may write in the profile until they end too, which closes the standard error that they share.
        silence?.Wait(TimeSpan.FromSeconds(30));
        process?.Dispose();
        profile.Dispose();
    }

    private static string Find() => Environment.GetEnvironmentVariable("SINDYFAST_CHROMIUM") is { Length: > 0 } named
        ? named
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => new[] { "chromium", "google-chrome" }.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);

    private IEnumerable<JsonElement> Events(string method) => events
        .Where(message => message.TryGetProperty("method", out JsonElement name) && name.GetString() == method)
        .Select(message => message.GetProperty("params"));

    private async Task Start(CancellationToken stop)
    {
        string program = Find();
        Assert.SkipWhen(program is null, "Chromium was not found. Install it, or name it in SINDYFAST_CHROMIUM.");

        // The sandbox cannot start as root. No host name resolves, so the browser's own services reach nothing either.
        string[] options =
        [
            "--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--no-first-run", "--no-proxy-server",
            "--disable-background-networking", "--disable-component-update",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--remote-debugging-port=0", $"--user-data-dir={profile.Root}", "about:blank",
        ];
        process = Process.Start(
            new ProcessStartInfo(program, options) { RedirectStandardError = true, Environment = { ["TMPDIR"] = profile.Root } });
        const string announcement = "DevTools listening on ";
        string said = "", line;
        while ((line = await process.StandardError.ReadLineAsync(stop))?.StartsWith(
            announcement, StringComparison.Ordinal) == false)
            said += line + "\n";
        Assert.True(line is not null, "Chromium did not start:\n" + said);
        silence = process.StandardError.ReadToEndAsync(CancellationToken.None);
        await socket.ConnectAsync(new Uri(line[announcement.Length..]), stop);
    }

    private async Task<JsonElement> Call(string tab, string method, object parameters, CancellationToken stop)
    {
        Dictionary<string, object> request = new() { ["id"] = ++calls, ["method"] = method, ["params"] = parameters };
        if (tab is not null)
            request["sessionId"] = tab;
        await socket.SendAsync(JsonSerializer.SerializeToUtf8Bytes(request), WebSocketMessageType.Text, endOfMessage: true, stop);
        while (true)
        {
            JsonElement message = await Receive(stop);
            if (message.TryGetProperty("id", out _))
                return message.TryGetProperty("result", out JsonElement result)
                    ? result
                    : throw new InvalidOperationException($"{method}: {message}");
            events.Add(message);
        }
    }

    private async Task<JsonElement> Receive(CancellationToken stop)
    {
        using var message = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (bool ended = false; !ended;)
        {
            WebSocketReceiveResult part = await socket.ReceiveAsync(buffer, stop);
            message.Write(buffer, 0, part.Count);
            ended = part.EndOfMessage;
        }

        return JsonSerializer.Deserialize<JsonElement>(message.ToArray());
    }
}
