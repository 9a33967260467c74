using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace SindyFast.Paper;

/// <summary>The kinds of plot in the paper's figures.</summary>
internal static class Panels
{
    public static readonly OxyColor Grey = OxyColor.Parse("#a9afb8"), Blue = OxyColor.Parse("#0b63b6"),
        Red = OxyColor.Parse("#d1451b");

    public static PlotModel Frame(string title, string across, string up)
    {
        PlotModel plot = Titled(title);
        plot.Axes.Add(new LinearAxis { Position = AxisPosition.Bottom, Title = across });
        plot.Axes.Add(new LinearAxis { Position = AxisPosition.Left, Title = up, IntervalLength = 40 });
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendMargin = 0,
            LegendPadding = 3,
        });
        return plot;
    }

    public static PlotModel Line(
        this PlotModel plot, string name, OxyColor color, IEnumerable<DataPoint> points, double thickness = 1.2)
    {
        plot.Series.Add(
            new LineSeries { Title = name, Color = color, StrokeThickness = thickness, ItemsSource = points.ToArray() });
        return plot;
    }

    public static PlotModel Dots(this PlotModel plot, string name, OxyColor color, IEnumerable<DataPoint> points, double size)
    {
        var dots = new ScatterSeries
        {
            Title = name,
            MarkerFill = color,
            MarkerType = MarkerType.Circle,
            MarkerSize = size,
            BinSize = 2,
        };
        dots.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        plot.Series.Add(dots);
        return plot;
    }

    /// <summary>The first state through time, on the truth's scale so that a model that runs away does not flatten it.</summary>
    public static PlotModel Tracking(string title, double[] truth, SindyModel model, double step)
    {
        double[] times = Scores.Times(truth.Length / 3, step), x = [.. truth.Chunk(3).Select(sample => sample[0])];
        Simulation path = model.Simulate(truth.AsSpan(0, 3), times, Scores.Simulating);
        string name = path.StopReason == SimulationStopReason.Completed
            ? "model"
            : $"model, which fails at t = {path.EndTime:G3}";
        PlotModel plot = Frame(title, "t", "x")
            .Line("truth", Grey, times.Zip(x, (t, value) => new DataPoint(t, value)), 2.5)
            .Line(name, Blue, times.Zip(path.Column("x"), (t, value) => new DataPoint(t, value)));
        double margin = 0.25 * (x.Max() - x.Min());
        (plot.Axes[1].Minimum, plot.Axes[1].Maximum) = (x.Min() - margin, x.Max() + margin);
        return plot;
    }

    /// <summary>Which terms a model keeps: true ones in blue and false ones in red, darker for larger coefficients.</summary>
    public static PlotModel Pattern(string title, SindyModel model, Experiment experiment)
    {
        PlotModel plot = Titled(title);
        (plot.Subtitle, plot.SubtitleFontSize) = ("blue: true term, red: false term, darker: larger", 11);
        List<string> terms = [.. model.Terms], equations = [.. model.Equations];
        plot.Axes.Add(Labels(AxisPosition.Bottom, terms.Select(term => term.Replace("^2", "²").Replace("^3", "³")), -90));
        plot.Axes.Add(Labels(AxisPosition.Left, equations.Select(name => name + "'"), 0));
        (plot.Axes[1].StartPosition, plot.Axes[1].EndPosition) = (1, 0);
        foreach ((string equation, string term, double value) in model.Coefficients)
        {
            bool real = experiment.Truth.Any(known => (known.Equation, known.Term) == (equation, term));
            (int across, int down) = (terms.IndexOf(term), equations.IndexOf(equation));
            plot.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = across - 0.45,
                MaximumX = across + 0.45,
                MinimumY = down - 0.45,
                MaximumY = down + 0.45,
                Fill = OxyColor.FromAColor(
                    (byte)Math.Clamp(200 + (40 * Math.Log10(Math.Abs(value))), 50, 255), real ? Blue : Red),
            });
        }

        return plot;
    }

    private static PlotModel Titled(string title) =>
        new() { Title = title, TitleFontSize = 14, DefaultFont = "Arial", PlotAreaBorderColor = Grey };

    private static CategoryAxis Labels(AxisPosition position, IEnumerable<string> labels, double angle)
    {
        string[] names = [.. labels];
        return new CategoryAxis
        {
            Position = position,
            ItemsSource = names,
            Angle = angle,
            TickStyle = TickStyle.None,
            Minimum = -0.5,
            Maximum = names.Length - 0.5,
        };
    }
}
