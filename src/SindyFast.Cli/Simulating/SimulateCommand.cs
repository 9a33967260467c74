using System.Globalization;

namespace SindyFast.Cli;

internal sealed class SimulateCommand : Verb
{
    public static readonly Flag
        Start = new("--start", "A,B|x=A,y=B", "Each state's first value, in order or by name") { Repeats = true },
        From = new("--from", "T", "The first time [default: 0]"),
        Until = new("--until", "T", "The last time"),
        Step = new("--dt", "STEP", "The time from one row to the next [default: a thousandth of the run; 1 for a map]"),
        Steps = new("--steps", "N", "The number of rows after the first"),
        Data = new("--data", "FILE", "Take the start, the times and the controls from this file's first trajectory"),
        Controls = new("--controls", "u=A,v=B|FILE", "Constant controls, or a file of them through time"),
        Hold = new("--hold", null, "Keep each of a file's controls until the next, with no straight line between"),
        Tolerance = new("--relative-tolerance", "X", "The relative error allowed in one step [default: 1e-10]"),
        AbsoluteTolerance = new("--absolute-tolerance", "X", "The error allowed in a state near zero"),
        LongestStep = new("--max-step-size", "X", "The integrator's longest step"),
        MaxSteps = new("--max-steps", "N", "The integrator's most steps [default: 1e7]"),
        Out = new("--out", "FILE", "Write the CSV to this file, not to standard output");

    public override string Name => "simulate";

    public override string Summary => "Follow a saved model from a start, and write its path as CSV.";

    public override string[] Examples =>
    [
        "simulate model.json --start -8,7,27 --until 5 --dt 0.005",
        "simulate heater.json --start T=21 --controls Q=40 --until 600 --out path.csv",
        "simulate heater.json --data measured.csv",
    ];

    public override Operand Operand => Operand.Model;

    public override Flag[] Flags =>
    [
        Start, From, Until, Step, Steps, Data, Controls, Hold, Tolerance, AbsoluteTolerance, LongestStep, MaxSteps, Out,
        .. Scenario.FileFlags,
    ];

    public override int Run(Invocation call)
    {
        OutputFile? file = new OutputFiles([.. call.Files, .. call.All(Data), .. call.All(Controls)]).Claim(call, Out);
        SindyModel model = ModelFile.Read(call.Files[0]);
        SimulationOptions options = ReadOptions(call, model);
        var scenario = new Scenario(call, model);
        double[] start = scenario.Start(), times = scenario.Times(options.MaxSteps);

        Simulation path;
        using (ProgressBar? bar = call.Terminal.StartProgress("Simulating"))
            path = model.Simulate(start, times, options with { Controls = scenario.Controls() }, bar, call.Cancellation);
        OutputFile.WriteOrPrint(file, call.Terminal, writer => Write(writer, path, call.Cancellation));
        return path.StopReason == SimulationStopReason.Completed ? ExitCode.Success : throw new FitFailedException(
            $"{path.Message} The path so far has {Printable.Count(path.Times.Length, "row")}.");
    }

    private static SimulationOptions ReadOptions(Invocation call, SindyModel model)
    {
        if (model.Kind == ModelKind.Regression)
            throw new InvalidInputException(
                $"{call.Files[0]} is a regression, which has no dynamics to simulate. Export it as code to evaluate it.");
        if (model.Kind == ModelKind.Discrete)
            call.Refuse(
                "cannot apply to a map, which is iterated and not integrated. Leave it out.", Tolerance,
                AbsoluteTolerance, LongestStep);

        SimulationOptions options = call.Apply(
            new SimulationOptions(), Tolerance,
            (old, flag) => old with { RelativeTolerance = call.Number(flag)!.Value });
        options = call.Apply(options, AbsoluteTolerance, (old, flag) => old with { AbsoluteTolerance = call.Number(flag) });
        options = call.Apply(options, LongestStep, (old, flag) => old with { MaxStepSize = call.Number(flag) });
        return call.Apply(
            options, MaxSteps,
            (old, flag) => old with { MaxSteps = Invocation.ParseWhole(flag, call.Text(flag)!, 1L << 53) });
    }

    private static void Write(TextWriter writer, Simulation path, CancellationToken cancellation)
    {
        string time = path.States.Contains("t") ? "time" : "t";
        while (path.States.Contains(time))
            time += "_";
        Csv.WriteRow(writer, [time, .. path.States.Select(Csv.Text)]);

        Span<char> digits = stackalloc char[32];
        ReadOnlySpan<double> times = path.Times.Span, values = path.Samples.Span;
        for (int row = 0, width = path.States.Count; row < times.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int column = -1; column < width; column++)
            {
                (column < 0 ? times[row] : values[(row * width) + column])
                    .TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
                digits[length] = column < width - 1 ? ',' : '\n';
                writer.Write(digits[..(length + 1)]);
            }
        }
    }
}
