using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace SindyFast.Cli;

/// <summary>How far a set of points widens a chart's axes.</summary>
internal enum Claim
{
    /// <summary>Until all are seen.</summary>
    All,

    /// <summary>A little at most, so that a model that runs away does not flatten the data.</summary>
    Nearby,

    /// <summary>Not at all.</summary>
    None,
}

/// <summary>One plot. Its labels are HTML around the picture, so no name ever meets OxyPlot's markup.</summary>
/// <param name="across">The label of the x axis, as HTML.</param>
/// <param name="up">The label of the y axis, as HTML.</param>
internal sealed class Chart(string across, string up)
{
    private const int Wide = 900, Narrow = 330, StripHeight = 150, PanelWidth = 290, PanelHeight = 250, MostDots = 2000;

    private readonly List<(Ink Ink, DataPoint[] Points, Claim Claim)> layers = [];

    /// <summary>A remark above the plot, as HTML.</summary>
    public string Remark { get; init; } = "";

    public bool IsLogarithmic { get; init; }

    /// <summary>Whether x takes only whole values.</summary>
    public bool CountsAcross { get; init; }

    public bool CountsUp { get; init; }

    public Chart Add(Ink ink, IEnumerable<DataPoint> points, Claim claim = Claim.All)
    {
        // An error of exactly 0 has no logarithm, and means no more than one of rounding's size.
        IEnumerable<DataPoint> scaled = IsLogarithmic
            ? points.Select(point => new DataPoint(point.X, Math.Log10(Math.Max(point.Y, 1e-16))))
            : points;
        layers.Add((ink, [.. scaled.Where(point => Trace.IsDrawable(point.X) && Trace.IsDrawable(point.Y))], claim));
        return this;
    }

    /// <summary>
    /// A plot as wide as the page, whose lines run from left to right. A phone shows a second drawing, with text of the
    /// same size.
    /// </summary>
    public string Strip(InlineSvg svg, int height = StripHeight) => Figure("strip", 0.005, (x, y) =>
        svg.Of(Plot(x, y, Wide, height, isOrdered: true), Wide, height, "wide")
        + svg.Of(Plot(x, y, Narrow, height, isOrdered: true), Narrow, height, "narrow"));

    /// <summary>A plot of which three fit side by side.</summary>
    public string Panel(InlineSvg svg) => Figure("panel", 0.05, (x, y) =>
        svg.Of(Plot(x, y, PanelWidth, PanelHeight, isOrdered: false), PanelWidth, PanelHeight, "any"));

    private static string Tick(double value, bool scientific) =>
        value == 0 ? "0" : Html.Minus(value.ToString(scientific ? "0.####e0" : "0.#######", CultureInfo.InvariantCulture));

    private static string Shifted(string label, double offset) => offset == 0 ? label
        : $"{label} {(offset > 0 ? '−' : '+')} {Math.Abs(offset).ToString("G13", CultureInfo.InvariantCulture)}";

    private static T Styled<T>(T axis, AxisPosition position, double low, double high)
        where T : Axis
    {
        double largest = Math.Max(Math.Abs(low), Math.Abs(high));
        bool scientific = largest < 0.005 || largest >= (position == AxisPosition.Left ? 1e5 : 1e7);
        (axis.Position, axis.Minimum, axis.Maximum, axis.LabelFormatter) =
            (position, low, high, value => Tick(value, scientific));
        (axis.IntervalLength, axis.TickStyle, axis.AxisTickToLabelDistance) =
            (position == AxisPosition.Left ? 28 : 64, TickStyle.None, 3);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#edf0f3"));
        return axis;
    }

    private string Figure(string kind, double margin, Func<Extent, Extent, string> draw)
    {
        Extent x = Range(point => point.X).Widened(margin), y = Range(point => point.Y).Widened(0.07);
        if (CountsAcross)
            x = new Extent(x.Low - 0.3, x.High + 0.3);
        if (IsLogarithmic)
            y = new Extent(Math.Floor(y.Low), Math.Ceiling(y.High));
        return $"<figure class=\"{kind}\"><span class=\"remark\">{Remark}</span>"
            + $"<span class=\"up\"><span>{Shifted(up, y.Offset)}</span></span>"
            + $"{draw(x, y)}<figcaption>{Shifted(across, x.Offset)}</figcaption></figure>\n";
    }

    private Extent Range(Func<DataPoint, double> coordinate)
    {
        var needed = Extent.Of(Values(Claim.All));
        return Extent.Of(Values(Claim.Nearby).Select(needed.Widened(0.3).Clamp).Append(needed.Low).Append(needed.High));

        IEnumerable<double> Values(Claim claim) =>
            layers.Where(layer => layer.Claim == claim).SelectMany(layer => layer.Points).Select(coordinate);
    }

    private PlotModel Plot(Extent x, Extent y, int width, int height, bool isOrdered)
    {
        var plot = new PlotModel
        {
            DefaultFontSize = 11.5,
            TextColor = OxyColor.Parse("#566070"),
            PlotAreaBorderColor = OxyColor.Parse("#ccd2da"),
            Padding = new OxyThickness(0),
            PlotMargins = new OxyThickness(44, 6, 14, 20),
        };
        (double left, double bottom) = (x.Offset, y.Offset);
        plot.Axes.Add(
            Styled(new LinearAxis { MinimumMajorStep = CountsAcross ? 1 : 0 }, AxisPosition.Bottom, x.Low - left, x.High - left));
        plot.Axes.Add(Styled(new LinearAxis { MinimumMajorStep = IsLogarithmic || CountsUp ? 1 : 0 },
            AxisPosition.Left, y.Low - bottom, y.High - bottom));
        if (IsLogarithmic)
            plot.Axes[1].LabelFormatter = exponent => Tick(Math.Pow(10, exponent), scientific: Math.Abs(exponent) > 3);

        foreach ((Ink ink, DataPoint[] points, _) in layers)
        {
            if (ink.IsLine)
            {
                // Far outside the frame a line is not seen, and its coordinates would only be long.
                (Extent farX, Extent farY) = (x.Widened(20), y.Widened(20));
                var line = new LineSeries
                {
                    Color = OxyColor.Parse(ink.Color),
                    StrokeThickness = ink.Size,
                    LineJoin = LineJoin.Round,
                    MinimumSegmentLength = 1,
                };
                line.Points.AddRange((isOrdered ? Trace.Extremes(points, width) : [.. points])
                    .Select(point => new DataPoint(farX.Clamp(point.X) - left, farY.Clamp(point.Y) - bottom)));
                plot.Series.Add(line);
            }
            else
            {
                var dots = new ScatterSeries
                {
                    MarkerType = MarkerType.Circle,
                    MarkerFill = OxyColor.Parse(ink.Color),
                    MarkerSize = ink.Size,
                };
                DataPoint[] seen = [.. points.Where(point => x.Holds(point.X) && y.Holds(point.Y))];
                dots.Points.AddRange(Trace.OnePerCell(seen, ink.Size * x.Size / width, ink.Size * y.Size / height, MostDots)
                    .Select(point => new ScatterPoint(point.X - left, point.Y - bottom)));
                plot.Series.Add(dots);
            }
        }

        return plot;
    }
}
