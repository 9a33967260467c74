using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace SindyFast.Benchmarks;

/// <summary>A bar for each measured ratio, on a logarithmic axis, with a tick at its target.</summary>
internal static class RatioChart
{
    public static string Draw(IReadOnlyList<(string Label, double Ratio, double Target)> ratios)
    {
        var plot = new PlotModel
        {
            Title = "Times faster than the peer",
            Subtitle = "A black tick marks the target",
            DefaultFont = "Arial",
            Background = OxyColors.White,
            PlotMargins = new OxyThickness(250, double.NaN, 20, double.NaN),
            PlotAreaBorderThickness = new OxyThickness(0),
        };
        var rows = new CategoryAxis
        {
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = 0,
            TickStyle = TickStyle.None,
        };
        var bars = new BarSeries { BaseValue = 1, FillColor = OxyColor.FromRgb(0x6f, 0xa8, 0xdc) };
        foreach ((int row, (string label, double ratio, double target)) in ratios.Index())
        {
            rows.Labels.Add(label);
            bars.Items.Add(new BarItem(ratio));
            plot.Annotations.Add(new TextAnnotation
            {
                Text = $"{Page.Figure(ratio)}×",
                TextPosition = new DataPoint(1.15 * (target > ratio ? target : ratio), row),
                TextHorizontalAlignment = HorizontalAlignment.Left,
                TextVerticalAlignment = VerticalAlignment.Middle,
                StrokeThickness = 0,
            });
            if (!double.IsNaN(target))
                plot.Annotations.Add(new PolylineAnnotation
                {
                    Points = { new(target, row - 0.4), new(target, row + 0.4) },
                    Color = OxyColors.Black,
                    LineStyle = LineStyle.Solid,
                    StrokeThickness = 2,
                });
        }

        plot.Axes.Add(rows);
        plot.Axes.Add(new LogarithmicAxis
        {
            Position = AxisPosition.Bottom,
            Minimum = 1,
            Maximum = 6 * ratios.Max(row => row.Ratio),
            MajorGridlineStyle = LineStyle.Dot,
            StringFormat = "#,0",
        });
        plot.Series.Add(bars);
        return new SvgExporter { Width = 820, Height = 110 + (26 * ratios.Count) }.ExportToString(plot);
    }
}
