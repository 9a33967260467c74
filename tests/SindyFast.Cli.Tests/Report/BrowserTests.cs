using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace SindyFast.Cli.Tests;

public sealed class BrowserTests(Chromium browser) : ReportTest, IClassFixture<Chromium>
{
    [Fact]
    public async Task A_trimmed_fit_shows_its_plots_wide_and_narrow()
    {
        string page = Report(["fit", .. Files(Systems.LorenzWithOutliers()), "--degree", "3", "--trim", "0.4"]);
        foreach (int width in new[] { 1200, 360 })
        {
            Visit visit = await Clean(page, width);
            Assert.Equal(
                [("simulation", 3), ("portrait", 3), ("record", 3), ("agreement", 3), ("residuals", 3)],
                visit.Plots.CountBy(section => section).Select(count => (count.Key, count.Value)));
            Assert.Contains("Trimming left out", visit.Text);
        }
    }

    [Fact]
    public async Task A_sweep_shows_error_against_size()
    {
        Visit visit = await Clean(
            Report(["sweep", .. Files(Systems.Lorenz(runs: 2)), "--thresholds", "0.001:30:20", "--out", Folder.PathOf("sweep")]));
        Assert.Single(visit.Plots, "selection");
        Assert.Contains("simulation", visit.Plots);
        Assert.Contains("7 terms in 3 equations", visit.Text);
    }

    [Fact]
    public async Task A_discovery_shows_its_verdict_and_each_equation_s_alternatives()
    {
        Visit visit = await Clean(Report(["discover", .. Files(Systems.Lorenz(runs: 1, noise: 0.1))]));
        Assert.Equal(3, visit.Plots.Count(section => section == "selection"));
        Assert.Contains("simulation", visit.Plots);
        Assert.Contains("Verdict: clear.", visit.Text);
    }

    [Fact]
    public async Task Names_that_look_like_markup_are_shown_as_text()
    {
        string[] names = ["<script>", "=cmd()", "]]>", "a_{b}^{c}", "</svg>&amp;"];
        string data = Table("odd.csv", "t,a,b,c,d,e", 400, 0.01, t =>
            [t, Math.Sin(t), Math.Cos(t), Math.Exp(-t), Math.Sin(3 * t), Math.Cos(3 * t)]);
        File.WriteAllLines(data, File.ReadAllLines(data).Skip(1));
        string page = Report("fit", data, "--names", "t," + string.Join(',', names), "--degree", "1");
        Visit visit = await Clean(page);
        Assert.All(names, name => Assert.Contains(name, visit.Text));
        Assert.Empty(Body(page).Descendants("script"));
    }

    [Fact]
    public async Task The_checks_catch_a_script_error_a_missing_plot_and_a_page_too_wide()
    {
        Visit visit = await browser.Open(Folder.Write("bad.html", """
            <section id="blank"><svg width="2000" height="200"></svg></section><script>missing();</script>
            """));
        Assert.Contains("missing is not defined", Assert.Single(visit.Errors));
        Assert.Empty(visit.Plots);
        Assert.True(visit.Overflows);
    }

    [Theory]
    [InlineData("")]
    [InlineData("""<meta http-equiv="Content-Security-Policy" content="default-src 'none'">""")]
    public async Task The_checks_catch_a_request_even_if_the_page_s_policy_blocks_it(string policy)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        string url = $"http://{listener.LocalEndpoint}/pixel.png";
        using var done = new CancellationTokenSource();
        var heard = new ConcurrentQueue<string>();
        _ = Answer(listener, heard, done.Token);
        Visit visit = await browser.Open(Folder.Write("bad.html", $"<head>{policy}</head><img src=\"{url}\">"));
        await done.CancelAsync();
        if (policy.Length > 0)
        {
            Assert.Contains(visit.Errors, error => error.Contains(url, StringComparison.Ordinal));
            return;
        }

        Assert.Equal([url], visit.Requests);
        Assert.Contains("GET /pixel.png HTTP/1.1", heard);
    }

    // A browser may open a connection that it never uses, so each is answered on its own.
    private static async Task Answer(TcpListener listener, ConcurrentQueue<string> heard, CancellationToken stop)
    {
        using TcpClient client = await listener.AcceptTcpClientAsync(stop);
        _ = Answer(listener, heard, stop);
        using var reader = new StreamReader(client.GetStream());
        while (await reader.ReadLineAsync(stop) is { Length: > 0 } line)
            heard.Enqueue(line);
        await client.GetStream().WriteAsync("HTTP/1.1 204 No Content\r\n\r\n"u8.ToArray(), stop);
    }

    private async Task<Visit> Clean(string page, int width = 1200)
    {
        Visit visit = await browser.Open(page, width);
        Assert.Empty(visit.Errors);
        Assert.Empty(visit.Requests);
        Assert.False(visit.Overflows);
        return visit;
    }
}
