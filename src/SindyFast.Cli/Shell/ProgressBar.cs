using Spectre.Console;

namespace SindyFast.Cli;

/// <summary>A bar that its own thread draws, so that reporting costs the work nothing.</summary>
internal sealed class ProgressBar : IProgress<double>, IProgress<FitProgress>, IDisposable
{
    // Quick work shows no bar, and never loads the code that draws one.
    private const int QuietMilliseconds = 500, FrameMilliseconds = 100;

    private readonly TextWriter screen;
    private readonly ManualResetEventSlim hidden = new();
    private readonly Lock switching = new();
    private Thread? painter;
    private volatile string stage;
    private volatile float fraction;
    private bool disposed;

    public ProgressBar(TextWriter screen, string stage)
    {
        (this.screen, this.stage) = (screen, stage);
        Show();
    }

    public void Report(double value) => fraction = double.IsFinite(value) ? (float)value : 0;

    public void Report(FitProgress value)
    {
        stage = value.Stage;
        Report(value.Fraction);
    }

    public void Show()
    {
        lock (switching)
        {
            if (disposed || painter is not null)
                return;
            hidden.Reset();
            painter = new Thread(() =>
            {
                if (!hidden.Wait(QuietMilliseconds))
                    Paint();
            });
            painter.IsBackground = true;
            painter.Start();
        }
    }

    /// <summary>Clears the bar from the screen, so that a message can take its line.</summary>
    public void Hide()
    {
        lock (switching)
        {
            hidden.Set();
            painter?.Join();
            painter = null;
        }
    }

    public void Dispose()
    {
        disposed = true;
        Hide();
    }

    private void Paint()
    {
        try
        {
            IAnsiConsole console = AnsiConsole.Create(
                new AnsiConsoleSettings { Out = new Screen(screen), Interactive = InteractionSupport.Yes });
            console.Progress().AutoClear(true).AutoRefresh(false)
                .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
                .Start(context =>
                {
                    // A task that reaches its maximum stops its clock, though another stage may follow.
                    ProgressTask task = context.AddTask("Working", maxValue: 1);
                    do
                    {
                        (task.Description, task.Value) =
                            (Markup.Escape(Printable.Escape(stage)), Math.Clamp(fraction, 0, 0.999));
                        context.Refresh();
                    }
                    while (!hidden.Wait(FrameMilliseconds));
                });
            screen.Flush();
        }
        catch (IOException)
        {
            // The terminal has gone. The work goes on without a bar.
        }
    }

    // Spectre takes only Console.Out and Console.Error themselves for terminals.
    private sealed class Screen(TextWriter writer) : IAnsiConsoleOutput
    {
        public TextWriter Writer => writer;

        public bool IsTerminal => true;

        public int Width => Console.WindowWidth is > 0 and int width ? width : 80;

        public int Height => Console.WindowHeight is > 0 and int height ? height : 24;

        public void SetEncoding(System.Text.Encoding encoding)
        {
        }
    }
}
