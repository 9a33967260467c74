using System.Runtime.InteropServices;

namespace SindyFast.Cli;

internal sealed class InfoCommand : Verb
{
    public static string Version => typeof(InfoCommand).Assembly.GetName().Version!.ToString(3);

    public override string Name => "info";

    public override string Summary => "Show the back end, the vector width and the threads on this machine.";

    public override string[] Examples => ["info", "info --backend mkl --json"];

    public override Operand? Operand => null;

    public override Flag[] Flags => [.. MachineOptions.Flags, ModelOutputs.Json];

    public override int Run(Invocation call)
    {
        Backend asked = MachineOptions.ReadBackend(call);
        var found = BackendInfo.Find(asked);
        string backend = found.Backend.ToString().ToLowerInvariant();
        string runtime = $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.RuntimeIdentifier}";
        int threads = new Workers(MachineOptions.ReadThreads(call)).Threads;
        if (call.Has(ModelOutputs.Json))
        {
            JsonOutput.Print(call.Terminal, json =>
            {
                json.WriteString("version", Version);
                json.WriteString("runtime", runtime);
                json.WriteString("backend", backend);
                json.WriteString("backendVersion", found.Version);
                json.WriteString("backendLibrary", found.Location);
                json.WriteString("simd", found.Simd);
                json.WriteNumber("threads", threads);
            });
            return ExitCode.Success;
        }

        Columns.Print(call.Terminal,
        [
            ["SindyFast", $"{Version}, {runtime}"],
            [
                "Back end",
                asked == Backend.Auto && found.Backend != Backend.Managed
                    ? $"{backend} for wide problems, managed for the rest"
                    : backend,
            ],
            ["Its version", found.Version],
            ["Its library", found.Location ?? "built in"],
            ["Vectors", found.Simd],
            ["Threads", Invariant($"{threads}")],
        ]);
        return ExitCode.Success;
    }
}
