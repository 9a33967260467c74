namespace SindyFast.Native.Tests;

/// <summary>
/// Compiles a tiny library that depends on a real one. A symbol is looked for in the shim and then in its
/// dependencies, so the shim stands in for the real library with only the routines it defines replaced.
/// </summary>
internal static class Shim
{
    public static string Compile(ScratchFolder scratch, string name, string source, NativeBlas over = null)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && Command.Exists("cc"), "Shims need Linux and a C compiler.");
        string preamble = "#include <dlfcn.h>\n#include <unistd.h>\n";
        string[] link = [];
        if (over is not null)
        {
            string real = File.Exists(over.Location) ? Path.GetFullPath(over.Location) : over.Location;
            preamble += $"#define REAL(name) ((void (*)(void *, ...))dlsym(dlopen(\"{real}\", RTLD_LAZY), #name))\n";
            link = Path.GetDirectoryName(real) is { Length: > 0 } folder
                ? [real, $"-Wl,-rpath,{folder}"]
                : [$"-l:{real}"];
        }

        string file = scratch.Write(name + ".c", preamble + source + "\n");
        string library = scratch.PathOf(name);
        Command.Run(scratch.Root, "cc", ["-shared", "-fPIC", "-o", library, file, "-Wl,--no-as-needed", .. link]);
        return library;
    }
}
