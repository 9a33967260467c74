using SindyFast.Paper;

if (args.Length > 1 || args is [['-', ..] or ""])
{
    Console.Error.WriteLine("Usage: dotnet run --project examples/Paper -c Release [FOLDER]");
    Console.Error.WriteLine("Repeats the paper's experiments, and draws them into FOLDER (artifacts/paper).");
    return 2;
}

try
{
    var findings = new Findings(Directory.CreateDirectory(args is [string folder] ? folder : "artifacts/paper").FullName);
    Console.WriteLine("The experiments of Champion, Zheng, Aravkin, Brunton and Kutz, IEEE Access 8 (2020).");
    Console.WriteLine("Figures marked * are from the authors' notebooks. docs/paper-experiments.md explains the differences.");
    OptimizerExperiment.Run(findings);
    OutlierExperiment.Run(findings);
    DuffingExperiment.Run(findings);
    ForcingExperiment.Run(findings);
    return findings.Conclude();
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"The plots cannot be written. Name another folder. {error.Message}");
    return 2;
}
