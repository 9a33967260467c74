namespace SindyFast.Tests;

public sealed class SimulationTests
{
    private static readonly SindyModel Integrator = Written.Model(""" "x": {"u": 1} """, """ "controls": ["u"] """);

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-9)]
    [InlineData(1e-12)]
    public void An_oscillator_follows_its_cosine_between_steps_too(double tolerance)
    {
        Simulation run = Written.Model(""" "x'": {"x": -1}, "x": {"x'": 1} """, """ "states": ["x", "x'"] """)
            .Simulate([1, 0], Times(0, 10), new SimulationOptions { RelativeTolerance = tolerance });
        AssertFollows(Math.Cos, run, "x", 10 * tolerance);
        AssertFollows(t => -Math.Sin(t), run, "x'", 10 * tolerance);
        Assert.InRange(run.Steps, 5, 100);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-15)]
    [InlineData(1e15)]
    public void Logistic_growth_is_as_accurate_in_any_unit(double unit) => AssertFollows(
        t => unit / (1 + (9 * Math.Exp(-t))),
        Written.Model(FormattableString.Invariant($$""" "x": {"x": 1, "x^2": {{-1 / unit}} } """))
            .Simulate([0.1 * unit], Times(0, 10)),
        "x",
        1e-8 * unit);

    [Fact]
    public void Forcing_sees_the_true_time() => AssertFollows(
        t => (Math.Sin(2 * t) - Math.Sin(6)) / 2,
        Written.Model(""" "x": {"cos(w*t)": 1} """, """ "parameters": {"w": 2} """).Simulate([0], Times(3, 9)));

    [Fact]
    public void A_timestamp_as_the_start_costs_no_accuracy() =>
        AssertFollows(
            t => Math.Exp(-500 * (t - 1.7e9)), Written.Model(""" "x": {"x": -500} """).Simulate([1], Times(1.7e9, 1.7e9 + 0.01)));

    [Fact]
    public void A_short_pulse_is_not_stepped_over() => Assert.Equal(
        Math.Sqrt(Math.PI) / 10,
        Written.Model(""" "x": {"exp(-100*(t - 61.3)^2)": 1} """).Simulate([0], [0, 100]).Samples.Span[1], 1e-8);

    [Fact]
    public void A_jump_in_the_forcing_is_crossed() =>
        AssertFollows(t => 2 * Math.Max(0, t - 3.3),
            Written.Model(""" "x": {"1 + sign(t - 3.3)": 1} """).Simulate([0], Times(0, 7)), tolerance: 1e-7);

    [Fact]
    public void Sampled_controls_are_joined_by_lines() => AssertFollows(
        t => t < 1
            ? t * t
            : 2 - ((2 - t) * (2 - t)), Drive(ControlSignal.Sampled([-1, 1, 2], [-2, 2, 0])), tolerance: 1e-13);

    [Fact]
    public void Held_controls_jump_at_their_samples() => AssertFollows(
        t => t < 0.7
            ? 3 * t
            : 2.1 - (t - 0.7), Drive(ControlSignal.Sampled([-2, 0, 0.7], [9, 3, -1], hold: true)), tolerance: 1e-13);

    [Fact]
    public void A_constant_control_holds_throughout() => AssertFollows(t => 4 * t, Drive(ControlSignal.Constant(4)));

    [Fact]
    public void A_control_function_can_feed_back() => AssertFollows(
        t => t - 1 + Math.Exp(-t), Drive(ControlSignal.From((time, state, controls) => controls[0] = time - state[0])));

    [Fact]
    public void A_map_takes_one_step_for_each_time()
    {
        SindyModel map = Written.Model(
            """ "x": {"y": 1, "u": 1}, "y": {"x": 2, "t": 1} """, """ "kind": "discrete", "controls": ["u"] """);
        Simulation run =
            map.Simulate([1, 2], [5, 6, 7], new SimulationOptions { Controls = ControlSignal.Sampled([5, 6], [10, 20]) });
        Assert.Equal([1, 2, 12, 7, 27, 30], run.Samples.ToArray());
    }

    [Fact]
    public void A_map_that_overflows_keeps_its_finite_path()
    {
        Simulation run = Written.Model(""" "x": {"x^2": 1} """, """ "kind": "discrete" """).Simulate([2], Times(0, 200));
        Assert.Equal((SimulationStopReason.BlewUp, 9, Math.ScaleB(1, 512)), (run.StopReason, run.EndTime, run.Samples.Span[^1]));
    }

    [Fact]
    public void A_blow_up_stops_at_its_time_with_the_path_so_far()
    {
        Simulation run = Written.Model(""" "x": {"x^2": 1} """).Simulate([1], [0, 0.5, 0.9, 1.1, 2]);
        Assert.Equal([1, 2, 10], run.Samples.ToArray(), (a, b) => Math.Abs(a - b) < 1e-7);
        Assert.Equal([0, 0.5, 0.9], run.Times.ToArray());
        Assert.StartsWith("The simulation stopped at t = 1: the model blew up. 'x' reached", run.Message);
    }

    [Theory]
    [InlineData("x^2", 1, SimulationStopReason.BlewUp, 1, 1e-8)]
    [InlineData("x^5", -1, SimulationStopReason.BlewUp, 0.25, 1e-8)]
    [InlineData("exp(x)", 0, SimulationStopReason.BlewUp, 1, 1e-8)]
    [InlineData("1000 x", 1, SimulationStopReason.BlewUp, 0.7, 0.01)]
    [InlineData("-1/x", 1, SimulationStopReason.Stalled, 0.5, 1e-6)]
    [InlineData("1/(1 - x)", 0, SimulationStopReason.Stalled, 0.5, 1e-6)]
    [InlineData("-sign(x)", 1, SimulationStopReason.Stalled, 1, 1e-2)]
    [InlineData("-1e12 (x - 1)", 0, SimulationStopReason.Stalled, 0, 1e-5)]
    [InlineData("log(x)", -1, SimulationStopReason.NotFinite, 0, 0)]
    [InlineData("sqrt(1 - t)", 0, SimulationStopReason.NotFinite, 1, 1e-8)]
    public void A_model_that_cannot_go_on_says_when_and_why(
        string term, double start, SimulationStopReason outcome, double time, double within)
    {
        Simulation run = Written.Model($$""" "x": {"{{term}}": 1} """).Simulate([start], Times(0, 3));
        Assert.Equal(outcome, run.StopReason);
        Assert.Equal(time, run.EndTime, within);
        Assert.InRange(run.Steps, 0, 200_000);
        Assert.All(run.Samples.ToArray(), value => Assert.True(double.IsFinite(value)));
    }

    [Fact]
    public void The_step_limit_ends_a_run()
    {
        Simulation run = Written.Lorenz.Simulate([-8, 7, 27], Times(0, 50), new SimulationOptions { MaxSteps = 100 });
        Assert.Equal((SimulationStopReason.MaxSteps, 100), (run.StopReason, run.Steps));
        Assert.Contains("limit of 100 steps", run.Message);
    }

    [Fact]
    public void A_run_can_be_cancelled_midway()
    {
        using var source = new CancellationTokenSource();
        var options = new SimulationOptions { Controls = ControlSignal.From((_, _, _) => source.Cancel()) };
        Assert.Throws<OperationCanceledException>(
            () => Integrator.Simulate([0], [0, 1], options, cancellationToken: source.Token));
    }

    [Fact]
    public void A_state_with_no_equation_that_nothing_reads_is_left_out()
    {
        SindyModel model = Written.Model(""" "y": {"y": -1} """, """ "states": ["x", "y"] """);
        Assert.Equal(["y"], model.Simulate([2], [0]).States);
        AssertFollows(t => 2 * Math.Exp(-t), model.Simulate([7, 2], Times(0, 1)), "y");
    }

    [Theory]
    [InlineData(""" "states": ["x", "y"] """, "reads the state 'y' but has no equation")]
    [InlineData(""" "controls": ["y"] """, "reads the control 'y'")]
    [InlineData(""" "states": ["x", "y"], "kind": "regression" """, "regression")]
    public void A_model_that_is_not_closed_is_refused(string more, string cause) =>
        Assert.Contains(cause,
            Assert.Throws<InvalidInputException>(() => Written.Model(""" "x": {"y": 1} """, more).Simulate([1], [0, 1])).Message);

    [Theory]
    [InlineData(new[] { 1.0, 2 }, new[] { 0.0, 1 }, "one for each of 'x', 'y', 'z'")]
    [InlineData(new[] { 1, double.NaN, 3 }, new[] { 0.0, 1 }, "start of 'y' is NaN")]
    [InlineData(new[] { 1.0, 2, 3 }, new double[0], "empty")]
    [InlineData(new[] { 1.0, 2, 3 }, new[] { 0.0, 1, 1 }, "Time 3")]
    [InlineData(new[] { 1.0, 2, 3 }, new[] { 0, double.PositiveInfinity }, "Time 2")]
    public void A_bad_start_or_time_is_refused(double[] start, double[] times, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => Written.Lorenz.Simulate(start, times)).Message);

    [Theory]
    [InlineData(new[] { 0.0, 1 }, new[] { 1.0, 2 }, "needed from 0 to 2")]
    [InlineData(new[] { 0.0, 2 }, new[] { 1.0, 2, 3, 4 }, "each sample gives 2")]
    [InlineData(new[] { 0.0, 2 }, new[] { 1.0, 2, 3 }, "whole rows")]
    [InlineData(new[] { 0.0, 2 }, new[] { 1, double.NaN }, "value 2 is NaN")]
    public void Controls_that_do_not_fit_are_refused(double[] times, double[] values, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<InvalidInputException>(() => Drive(ControlSignal.Sampled(times, values))).Message);

    private static Simulation Drive(ControlSignal controls) =>
        Integrator.Simulate([0], Times(0, 2), new SimulationOptions { Controls = controls });

    private static double[] Times(double from, double to) =>
        [.. Enumerable.Range(0, 201).Select(k => from + ((to - from) * k / 200))];

    private static void AssertFollows(
        Func<double, double> exact, Simulation run, string state = "x", double tolerance = 1e-9)
    {
        Assert.Equal((SimulationStopReason.Completed, 201), (run.StopReason, run.Times.Length));
        Assert.InRange(
            run.Times.ToArray().Zip(run.Column(state), (time, value) => Math.Abs(value - exact(time))).Max(), 0, tolerance);
    }
}
