namespace SindyFast.IO;

/// <summary>The order of the parts of a date that is written in numbers alone.</summary>
public enum DateOrder
{
    /// <summary>01/02/03 is 1 February 2003.</summary>
    DayMonthYear,

    /// <summary>01/02/03 is 2 January 2003.</summary>
    MonthDayYear,

    /// <summary>01/02/03 is 3 February 2001.</summary>
    YearMonthDay,
}
