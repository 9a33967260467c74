namespace SindyFast.IO.Tests;

public sealed class RoleTests : FileTest
{
    [Theory]
    [InlineData("t,x", "x", false)]
    [InlineData("TIME (s),x", "x", false)]
    [InlineData("time_s,x", "x", false)]
    [InlineData("Time / ms,x", "x", false)]
    [InlineData("t,T", "T", false)]
    [InlineData("Time,T (K)", "T", false)]
    [InlineData("time,t", "t", true)]
    [InlineData("T,x", "x", true)]
    [InlineData("T (s),x", "x", true)]
    [InlineData("Year,T", "T", true)]
    [InlineData("t_ms,T_min", "T_min", true)]
    public void Time_is_found_by_name_and_a_weak_guess_is_noted(string header, string state, bool noted)
    {
        Recording recording = Read($"{header}\n1,10\n3,20\n4,30\n");

        Assert.Equal([state], recording.Data.States);
        Assert.Equal([1, 3, 4], Times(recording));
        Assert.Equal(noted ? 1 : 0, recording.Notes.Count);
    }

    [Theory]
    [InlineData("x,y")]
    [InlineData("T (K),y")]
    [InlineData("t (degC),y")]
    [InlineData("T_s,lifetime")]
    [InlineData("year,month")]
    public void Without_one_sure_time_column_the_error_names_both_options(string header)
    {
        string message = Refusal($"{header}\n1,2\n");

        Assert.Contains("--time", message);
        Assert.Contains("--dt", message);
    }

    [Fact]
    public void With_a_step_time_is_no_default_state_but_a_temperature_is()
    {
        var options = new ReadOptions { Step = 0.25 };
        Recording recording = Read("t,T\n9,1\n9,2\n", options);

        Assert.Equal(["T"], recording.Data.States);
        Assert.Equal([0, 0.25], Times(recording));
        Assert.Contains("'t'", Assert.Single(recording.Notes));
        Assert.Equal(["T", "C"], Read("T,C\n1,2\n", options).Data.States);
        Assert.Equal(["t"], Read("t,T\n1,2\n", options with { States = ["t"] }).Data.States);
    }

    [Fact]
    public void States_are_as_typed_then_controls_and_other_columns_are_not_parsed()
    {
        var options = new ReadOptions { States = ["b", "a"], Controls = ["u"] };
        Recording recording = Read("u,a,junk,t,b\n1,2,3,0,4\n5,6,oops,1,8\n", options);

        Assert.Equal(["b", "a"], recording.Data.States);
        Assert.Equal(["u"], recording.Data.Controls);
        Assert.Equal([4, 2, 1, 8, 6, 5], Values(recording));
        Assert.Empty(recording.Notes);
    }

    [Theory]
    [InlineData("Temperature 1 (degC)")]
    [InlineData("Temperature 1")]
    [InlineData(" Temperature_1")]
    public void A_column_answers_to_every_spelling(string typed)
    {
        Recording recording = Read("t,x,Temperature 1 (degC)\n0,1,2\n", new ReadOptions { States = [typed] });

        Assert.Equal([2], Values(recording));
        Assert.Equal("Temperature_1", recording.VariableName(typed));
        Assert.Contains(
            "Did you mean 'Temperature_1'?",
            Assert.Throws<InvalidInputException>(() => recording.VariableName("Temperatur 1 (degC)")).Message);
    }

    [Fact]
    public void A_column_of_text_is_left_out_with_a_note()
    {
        Recording recording = Read("t,when,x\n0,2024-01-02,1\n1,,2\n");

        Assert.Equal([1, 2], Values(recording));
        Assert.Contains("'when'", Assert.Single(recording.Notes));
    }

    [Fact]
    public void A_trajectory_starts_wherever_its_column_changes()
    {
        Recording recording = Read("run,t,x\na,0,1\n a ,1,2\nb,0,3\na,0,4\n", new ReadOptions { Trajectory = "run" });

        Assert.Equal([2, 1, 1], Lengths(recording));
        Assert.Equal([0, 1, 0, 0], Times(recording));
    }

    [Fact]
    public void A_regression_has_no_times_and_guesses_none()
    {
        const string Text = "run,y,t,x\n1,2,3,4\n2,6,3,8\n";
        var options = new ReadOptions { Response = "y" };

        Assert.Empty(Times(Read(Text, options)));
        Assert.Equal(["run", "y", "t", "x"], Read(Text, options).Data.States);
        Assert.Equal([2, 4, 6, 8], Values(Read(Text, options with { Time = "t", Trajectory = "run" })));
        Assert.Equal([4, 2, 3, 8, 6, 3], Values(Read(Text, options with { States = ["x"], Controls = ["t"] })));
    }

    [Fact]
    public void Files_are_matched_by_name_and_each_is_a_trajectory()
    {
        string first = Folder.Write("a.csv", "t,x,y\n0,1,2\n1,3,4\n");
        string second = Folder.Write("b.tsv", "# b\ny (m)\ttime\tx\n6\t0\t5\n");
        Recording recording = DataFile.Read([first, second, first]);

        Assert.Equal([1, 2, 3, 4, 5, 6, 1, 2, 3, 4], Values(recording));
        Assert.Equal([2, 1, 2], Lengths(recording));
        Assert.Equal(new FileLine(second, 3), recording.Locate(2));
        Assert.Equal(new FileLine(first, 3), recording.Locate(4));
        Assert.Equal("y", recording.VariableName("y (m)"));
        Assert.Throws<ArgumentOutOfRangeException>(() => recording.Locate(5));
    }

    [Theory]
    [InlineData("t,x\n0,1\n", "a.csv has the variable 'y'")]
    [InlineData("t,x,y,z\n0,1,2,3\n", "b.csv has the variable 'z'")]
    [InlineData("t,x,y\n0,1,two\n", "b.csv, line 2, column 'y': 'two'")]
    [InlineData("t,x (cm),y\n0,1,2\n", "column 'x' is in 'cm'")]
    [InlineData("t (ms),x,y\n0,1,2\n", "column 't' is in 'ms'")]
    public void Files_must_agree(string second, string expected)
    {
        string[] paths = [Folder.Write("a.csv", "t (s),x (m),y\n0,1,2\n"), Folder.Write("b.csv", second)];

        Assert.Contains(expected, Assert.Throws<InvalidInputException>(() => DataFile.Read(paths)).Message);
    }

    [Fact]
    public void Options_that_cannot_hold_are_refused()
    {
        const string Text = "t,x (m)\n0,1\n";
        Func<object>[] attempts =
        [
            () => new ReadOptions { Step = 0 },
            () => new ReadOptions { Step = double.NaN },
            () => new ReadOptions { Time = " " },
            () => new ReadOptions { States = [] },
            () => new ReadOptions { States = ["x", "x"] },
            () => new ReadOptions { Names = ["x", ""] },
            () => new ReadOptions { Controls = null },
            () => Read(Text, new ReadOptions { Time = "t", Step = 1 }),
            () => Read(Text, new ReadOptions { States = ["x"], Controls = ["x (m)"] }),
            () => Read(Text, new ReadOptions { States = ["x", "x (m)"] }),
            () => Read(Text, new ReadOptions { Time = "t", Response = "t" }),
        ];

        Assert.All(attempts, attempt => Assert.Throws<InvalidOptionException>(attempt));
    }
}
