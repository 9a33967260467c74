namespace SindyFast.IO;

/// <summary>Tells a file's format from its first bytes.</summary>
internal static class Signature
{
    public const string Export = "Save the table as CSV, .npy, .npz, .mat or .xlsx.";

    /// <summary>The format. Any zip archive counts as .npz until its entries are seen.</summary>
    public static DataFormat Format(ReadOnlySpan<byte> start, string file)
    {
        if (Refusal(start) is { } refusal)
            throw new InvalidInputException($"{file} {refusal}");
        return start switch
        {
            [0x93, 0x4E, 0x55, 0x4D, 0x50, 0x59, ..] => DataFormat.Npy,
            [0x50, 0x4B, 3, 4, ..] or [0x50, 0x4B, 5, 6, ..] => DataFormat.Npz,
            _ => MatFile.IsLevel5(start) || MatLevel4.Starts(start) ? DataFormat.Mat : DataFormat.Text,
        };
    }

    private static string? Refusal(ReadOnlySpan<byte> start) => start switch
    {
        _ when start.StartsWith("MATLAB 7.3 MAT-file"u8)
            || (start.Length > 128 && start[124..].StartsWith("\0\u0002IM"u8)) =>
            "is a MATLAB 7.3 file, which is HDF5. Load it in MATLAB and save it again with save(name, '-v7').",
        _ when start.StartsWith("# Created by Octave"u8) && start.IndexOf("# name: "u8) > 0 =>
            "is in Octave's own format. Save it again with save -v7.",
        [0x89, 0x48, 0x44, 0x46, ..] => $"is an HDF5 file. {Export}",
        [0x50, 0x41, 0x52, 0x31, 0x15, ..] => $"is a Parquet file. {Export}",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "is an .xls workbook, or has a password. Save it as a plain .xlsx or as CSV.",
        [0x80, >= 2 and <= 5, ..] => $"is a Python pickle, which is never loaded, since it can run code. {Export}",
        [0x42, 0x5A, 0x68, _, 0x31, 0x41, 0x59, ..] or [0xFD, 0x37, 0x7A, 0x58, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] =>
            "is compressed with bzip2, xz or zstd. Unpack it first, or use gzip.",
        _ => null,
    };
}
