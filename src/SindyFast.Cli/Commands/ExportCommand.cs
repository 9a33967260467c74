namespace SindyFast.Cli;

internal sealed class ExportCommand : Verb
{
    private static readonly Flag
        To = new("--to", "python|csharp|matlab|latex", "The language to write"),
        Out = new("--out", "FILE", "Write to this file, not to standard output");

    public override string Name => "export";

    public override string Summary => "Write a saved model as Python, C#, MATLAB or LaTeX.";

    public override string[] Examples => ["export model.json --to python --out model.py"];

    public override Operand Operand => Operand.Model;

    public override Flag[] Flags => [To, Out];

    public override int Run(Invocation call)
    {
        ExportFormat format = call.Choice<ExportFormat>(To)
            ?? throw new InvalidOptionException("Say what to write: --to python, csharp, matlab or latex.");
        OutputFile? file = new OutputFiles(call.Files).Claim(call, Out);
        string text = ModelFile.Read(call.Files[0]).Export(format).TrimEnd() + "\n";
        OutputFile.WriteOrPrint(file, call.Terminal, writer => writer.Write(text));
        return ExitCode.Success;
    }
}
