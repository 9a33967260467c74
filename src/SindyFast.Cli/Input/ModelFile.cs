namespace SindyFast.Cli;

/// <summary>Opens a saved model.</summary>
internal static class ModelFile
{
    // Text in memory takes two bytes a character, and the parser needs several times that.
    private const int MemoryPerCharacter = 16;

    /// <param name="path">The file, or <c>-</c> for standard input.</param>
    public static SindyModel Read(string path)
    {
        string name = new Source(path).Name;
        string json = ReadText(path, name);
        try
        {
            return SindyModel.FromJson(json);
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{name}: {error.Message}", error);
        }
    }

    private static string ReadText(string path, string name)
    {
        try
        {
            // The reader follows a byte-order mark, since Windows PowerShell saves `--json > model.json` as UTF-16.
            using var reader = new StreamReader(path == "-" ? Console.OpenStandardInput() : File.OpenRead(path));
            var text = new System.Text.StringBuilder();
            char[] block = new char[16 << 10];
            for (int count; (count = reader.Read(block)) > 0;)
            {
                double bytes = (double)MemoryPerCharacter * text.Append(block, 0, count).Length;
                if (!Limits.Fits(bytes) || text.Length > int.MaxValue / 4)
                    throw new LimitExceededException(
                        $"{name} is past the memory limit for a model. Name a file that --out saved.");
            }

            return text.ToString();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Source.Unreadable(name, error);
        }
    }
}
