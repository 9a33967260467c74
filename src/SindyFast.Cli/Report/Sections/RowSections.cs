using OxyPlot;

namespace SindyFast.Cli;

/// <summary>The plots that cover every row: the record itself, the fit against it, and the residuals.</summary>
internal sealed class RowSections(SindyModel model, Sketch sketch, Labels labels, InlineSvg svg)
{
    private const int MostRowsAsDots = 2000;

    private string Across =>
        sketch.Trajectories > 1 ? Invariant($"sample, through all {sketch.Trajectories:N0} trajectories") : "sample";

    private string Derivatives => model.Kind == ModelKind.Continuous
        ? $" Measured derivatives are differences of the {(sketch.IsSmoothed ? "smoothed " : "")}samples, which amplify noise."
            + (sketch.IsWeak ? " The fit itself used integrals over windows, which average the noise out." : "")
        : "";

    private Ink RowInk => sketch.Rows <= MostRowsAsDots ? Ink.Samples((int)sketch.Rows) : Ink.DenseLine;

    private int Trimmed => model.Fit.TrimmedRows.Count;

    public string Record() => Html.Section(
        "record",
        Trimmed > 0 ? "Trimmed samples" : "The whole record",
        Trimmed == 0 ? "" : Html.Paragraph(
            Invariant($"Trimming left out {Trimmed:N0} of {sketch.Rows:N0} rows ({100.0 * Trimmed / sketch.Rows:0.#}%).")
            + (model.Kind == ModelKind.Continuous && !sketch.IsWeak
                ? " A bad sample spoils its neighbours' derivatives, so they may go with it."
                : "")),
        Trimmed == 0 ? "" : Html.Block("legend", RowInk.Key("kept"), Ink.Trimmed.Key("trimmed")),
        Html.Block("stack", sketch.Equations.Select(traces => new Chart(Across, labels.Variable(traces.Measured))
            .Add(Ink.Trimmed, traces.Trimmed.Points).Add(RowInk, traces.Kept.Points).Strip(svg))));

    public string Agreement() => Html.Section(
        "agreement",
        "Fitted against measured",
        Html.Paragraph(
            $"Each dot is a row{(Trimmed > 0 ? " that was kept" : "")}. A perfect fit lies on the line." + Derivatives),
        Html.Block("panels", sketch.Equations.Select(traces =>
        {
            IReadOnlyList<DataPoint> points = traces.Agreement.Points;
            var range = Extent.Of(points.Select(point => point.X));
            return new Chart("measured " + labels.Left(traces.Equation), "fitted " + labels.Left(traces.Equation))
                .Add(points.Count <= 150 ? Ink.Marked : Ink.ModelDots, points)
                .Add(Ink.Guide, [new(range.Low, range.Low), new(range.High, range.High)]).Panel(svg);
        })));

    public string Residuals() => Html.Section(
        "residuals",
        "Residuals",
        Html.Paragraph($"Measured less fitted{(Trimmed > 0 ? ", on the rows that were kept" : "")}. "
            + "Noise makes an even band. A pattern points to a missing term"
            + (model.Kind == ModelKind.Continuous ? " or to samples too far apart" : "") + ", and a spike to an outlier."),
        Html.Block("stack", sketch.Equations.Select(traces => new Chart(Across, labels.Left(traces.Equation))
        {
            Remark = "root mean square " + Html.Number(Math.Sqrt(traces.ResidualSquares / Math.Max(1, sketch.KeptRows))),
        }.Add(RowInk, traces.Residuals.Points).Add(Ink.Guide, [new(1, 0), new(sketch.Rows, 0)]).Strip(svg, height: 120))));
}
