using System.Globalization;
using System.Text.Json;
using SindyFast;
using SindyFast.Accuracy;

int seeds = 10;
if (args.Length is < 1 or > 2 || args[0].StartsWith('-')
    || (args.Length > 1
        && !(File.Exists(args[0]) && int.TryParse(args[1], CultureInfo.InvariantCulture, out seeds) && seeds > 0)))
{
    Console.Error.WriteLine("""
        Usage: SindyFast.Accuracy SYSTEMS.json [SEEDS (10)]
               SindyFast.Accuracy FOLDER
        The file is a list of {"name", "period", "start", "equations"}, with equations as in a model file.
        The folder holds lynx-hare.csv, pendulum.csv, cylinder-wake-pod.dat and tclab.txt.
        The results go to standard output, as Markdown.
        """);
    return 2;
}

try
{
    Console.Write(Directory.Exists(args[0])
        ? Heading.Of("FOLDER") + PublicDataPage.Of(new PublicData(args[0]))
        : Heading.Of($"{Path.GetFileName(args[0])} {seeds}") + SystemsPage.Of(KnownSystem.Read(args[0]), seeds));
    return 0;
}
catch (Exception error) when (error is SindyException or IOException or UnauthorizedAccessException or JsonException
    or InvalidOperationException or FormatException)
{
    Console.Error.WriteLine($"The benchmark on {args[0]} stopped. {error.Message}");
    return 2;
}
