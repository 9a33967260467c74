namespace SindyFast.Cli;

/// <summary>Evenly spaced times, from any two of their end, their step and their number.</summary>
internal static class TimeGrid
{
    private const int DefaultSteps = 1000;

    public static void RequireOrder(double from, double until)
    {
        if (!(until > from && double.IsFinite(until - from)))
            throw new InvalidOptionException(Invariant(
                $"The last time, {until}, must come after the first, {from}, by a finite amount. Change --until or --from."));
    }

    public static double[] Make(double from, double? until, double? step, int? steps, long maxSteps, int states)
    {
        if (until is not null && step is not null && steps is not null)
            throw new InvalidOptionException("Any two of --until, --dt and --steps settle the third. Leave one out.");
        if (until is null && (step is null || steps is null))
            throw new InvalidOptionException(
                "Say how far to simulate: --until T, or --steps N with --dt STEP, or --data FILE.");
        OptionRange.Positive(step ?? 1, SimulateCommand.Step.Name);
        OptionRange.AtLeast(steps ?? 1, 1, SimulateCommand.Steps.Name);
        double end = until ?? (from + (step!.Value * steps!.Value));
        RequireOrder(from, end);

        // A run that is a whole number of steps but for rounding has its last row.
        double count = steps ?? (step is double size ? Math.Floor(((end - from) / size) + 1e-6) : DefaultSteps);
        if (count < 1)
            throw new InvalidOptionException(
                Invariant($"--dt {step} is longer than the run from {from} to {end}. Shorten it, or raise --until."));
        if (count > maxSteps && (step is not null || steps is not null))
            throw new LimitExceededException(Invariant(
                $"{count:G10} steps are past the limit of {maxSteps:N0}. Ask for fewer, or raise --max-steps."));
        double bytes = sizeof(double) * (count + 1) * (states + 2);
        if (count >= Array.MaxLength || !Limits.Fits(bytes))
            throw Limits.OutOfMemory(Invariant($"A path of {count:G10} rows"), bytes, "Ask for fewer.");
        return Fill(from, step ?? ((end - from) / count), (int)count, end);
    }

    private static double[] Fill(double from, double step, int count, double end)
    {
        // Decimal arithmetic gives 0.3 where doubles give 0.30000000000000004.
        bool isDecimal = step > 1e-12 && Math.Abs(from) + Math.Abs(end) < 1e15 && (double)(decimal)from == from
            && (double)(decimal)step == step;
        double[] times = new double[count + 1];
        for (int index = 0; index <= count; index++)
            times[index] = Math.Min(end, isDecimal ? (double)((decimal)from + (index * (decimal)step)) : from + (index * step));
        return times;
    }
}
