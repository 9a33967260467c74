namespace SindyFast.IO;

/// <summary>Recognises, from its first bytes, a file that is not UTF-8 text.</summary>
internal static class Signature
{
    private const string Recode = "Save it as UTF-8.";
    private const string Export = "Save the table as CSV.";

    /// <summary>What the file is and what to do about it, or null if it may be UTF-8 text.</summary>
    public static string? Refusal(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [0, 0, 0xFE, 0xFF, ..] => $"is UTF-32 text. {Recode}",
        [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] => $"is UTF-16 text. {Recode}",
        [0x1F, 0x8B, ..] => "is compressed with gzip. Unpack it first.",
        [0x50, 0x4B, 3, 4, ..] => $"is a binary zip archive, such as an .xlsx or .npz file. {Export}",
        [0x93, 0x4E, 0x55, 0x4D, 0x50, 0x59, ..] => $"is a binary NumPy array. {Export}",
        _ when !start.Contains((byte)0) => null,
        _ when start.StartsWith("MATLAB"u8) => $"is a binary MATLAB file. {Export}",
        [> 0, 0, > 0, 0, > 0, 0, ..] or [0, > 0, 0, > 0, 0, > 0, ..] => $"looks like UTF-16 text. {Recode}",
        _ => $"holds NUL bytes, so it is binary or damaged. {Export}",
    };
}
