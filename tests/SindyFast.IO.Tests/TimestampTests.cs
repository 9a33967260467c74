namespace SindyFast.IO.Tests;

public sealed class TimestampTests : FileTest
{
    [Theory]
    [InlineData("2024-02-28T23:59:59.995", "2024-02-29T00:00:00.005", 0.01)]
    [InlineData("2024-03-31 01:59:00+01:00", "2024-03-31 03:01:00+0200", 120)]
    [InlineData("2024-01-01T00:00:00Z", "2024-01-01T05:31:00+05:30", 60)]
    [InlineData("31.01.2024 23:00:00,5", "01.02.2024 00:00:01", 3600.5)]
    [InlineData("1/31/2024 11:30:00 PM", "2/1/2024 12:30:00 AM", 3600)]
    [InlineData("01/02/2024 10:00", "01/02/2024 10:01", 60)]
    [InlineData("31-Dec-2023 23:59:59", "01-Jan-2024 00:00:01", 2)]
    [InlineData("23:59:58", "23:59:59.25", 1.25)]
    [InlineData("59:59.5", "60:00.5", 1)]
    [InlineData("2023/12/30", "2024/01/02", 3)]
    [InlineData("February 28, 2024", "March 1, 2024", 2)]
    [InlineData("0 days 23:59:59.500000", "1 days 00:00:01", 1.5)]
    [InlineData("01/31/2024 14:05:00:250", "01/31/2024 14:05:01:000", 0.75)]
    [InlineData("31.01.24 23:00", "01.02.24 00:00", 3600)]
    public void Timestamps_become_the_time_since_the_first(string first, string second, double elapsed)
    {
        Recording recording = Read($"x;when\n1;{first}\n2;{second}\n");

        Assert.Equal([0, elapsed], Times(recording));
        Assert.Contains(first.Contains(':') ? "in seconds" : "in days", Assert.Single(recording.Notes));
    }

    [Theory]
    [InlineData("Date,Time,x\n2024-01-31,23:59:59,1\n2024-02-01,00:00:01,2\n")]
    [InlineData("time x\n2024-01-31 23:59:59 1\n2024-02-01 00:00:01 2\n")]
    [InlineData(",x\n2024-01-31 23:59:59,1\n2024-02-01 00:00:01,2\n")]
    [InlineData("2024-01-31 23:59:59\t1\n2024-02-01 00:00:01\t2\n")]
    public void Timestamps_are_found_without_a_name_and_across_two_columns(string text)
    {
        Assert.Equal([0, 2], Times(Read(text)));
        Assert.Equal([1, 2], Values(Read(text)));
    }

    [Theory]
    [InlineData("20240228", "20240301", 2)]
    [InlineData("202402282359", "202402290001", 120)]
    [InlineData("20240228235959.5", "20240229000001", 1.5)]
    [InlineData("20240228T235959Z", "20240229T000001Z", 2)]
    public void Dates_with_no_marks_are_timestamps_in_a_column_of_time(string first, string second, double elapsed)
    {
        Assert.Equal([0, elapsed], Times(Read($"time,x\n{first},1\n{second},2\n")));
        Assert.Equal([0, elapsed], Times(Read($"at,x\n{first},1\n{second},2\n", new ReadOptions { Time = "at" })));
    }

    [Fact]
    public void Numbers_that_only_resemble_dates_stay_numbers()
    {
        Assert.Equal([20240228, 20240299], Times(Read("time,x\n20240228,1\n20240299,2\n")));
        Assert.Equal([20240228, 20240301], Times(Read("time (us),x\n20240228,1\n20240301,2\n")));
        Assert.Equal([20240228, 20240301], Values(Read("t,x\n0,20240228\n1,20240301\n")));
    }

    [Fact]
    public void Clock_times_with_no_marks_get_a_note_and_a_count_gets_none()
    {
        IEnumerable<int> seconds = Enumerable.Range(0, 100);
        string clock = string.Concat(seconds.Select(second => $"{140500 + (second / 60 * 100) + (second % 60)},1\n"));
        string count = string.Concat(seconds.Select(second => $"{140500 + second},1\n"));

        Assert.Contains("14:05:00", Assert.Single(Read("time,x\n" + clock).Notes));
        Assert.Empty(Read("time,x\n" + count).Notes);
    }

    [Fact]
    public void Day_and_month_that_cannot_be_told_apart_need_the_option()
    {
        const string Text = "date,x\n01/02/2023,1\n01/03/2023,2\n";

        Assert.Contains("line 3, column 'date': in '01/03/2023' the day cannot", Refusal(Text));
        Assert.Contains("--date-order", Refusal("date,x\n24/01/13,1\n24/01/14,2\n"));
        Assert.Contains("--date-order", Refusal("date,x\n24.01.05,1\n24.01.06,2\n"));
        Assert.Equal([0, 28], Times(Read(Text, new ReadOptions { DateOrder = DateOrder.DayMonthYear })));
        Assert.Equal([0, 1], Times(Read(Text, new ReadOptions { DateOrder = DateOrder.MonthDayYear })));
        Assert.Equal([0, 1, 11], Times(Read(Text + "01/13/2023,3\n")));
    }

    [Theory]
    [InlineData("t,x\n2023-02-28,1\n2023-02-29,2\n", "line 3, column 't': '2023-02-29' is not a date")]
    [InlineData("t,x\n23:59:59,1\n00:00:00,2\n", "line 3, column 't': the time runs back")]
    [InlineData("t,x\n23:59:59,1\n00:00:00,2\n", "passes midnight")]
    [InlineData("t,x\n10:00:00,1\n10:00:00,2\n", "--dt")]
    [InlineData("t,x\n0,01.05.2024\n1,2\n", "line 2, column 'x': '01.05.2024' is a timestamp")]
    public void A_bad_timestamp_is_refused_with_its_line(string text, string expected) =>
        Assert.Contains(expected, Refusal(text));
}
