using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;

namespace SindyFast.Testing;

/// <summary>Runs Python: the first of $SINDYFAST_PYTHON, /usr/bin/python3 and python3 that has the modules.</summary>
internal static class Python
{
    private static readonly ConcurrentDictionary<string, string> Found = new();

    /// <summary>An interpreter that has the top-level modules. Skips the test where there is none.</summary>
    public static string Find(params string[] modules)
    {
        string program = Found.GetOrAdd(string.Join(' ', modules), _ => Search(modules));
        Assert.SkipWhen(program is null, $"No Python with the modules [{string.Join(", ", modules)}] was found.");
        return program;
    }

    /// <summary>Runs a script in a folder and returns its standard output, or fails the test.</summary>
    public static string Run(string folder, string script, params string[] modules)
    {
        (int exitCode, string output, string errors) = Start(Find(modules), folder, script, "-");
        Assert.True(exitCode == 0, $"Python exited with {exitCode}:\n{output}\n{errors}");
        return output;
    }

    private static string Search(string[] modules)
    {
        const string Probe =
            "import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))";
        string[] programs = [Environment.GetEnvironmentVariable("SINDYFAST_PYTHON"), "/usr/bin/python3", "python3"];
        foreach (string program in programs.Where(program => !string.IsNullOrEmpty(program)))
        {
            try
            {
                if (Start(program, "", "", ["-c", Probe, .. modules]).ExitCode == 0)
                    return program;
            }
            catch (Win32Exception)
            {
                // There is no such program, so the next is tried.
            }
        }

        return null;
    }

    private static (int ExitCode, string Output, string Errors) Start(
        string program, string folder, string input, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PYTHONUTF8"] = "1";
        start.Environment["PYTHONDONTWRITEBYTECODE"] = "1";

        using Process process = Process.Start(start);
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        process.WaitForExit();
        return (process.ExitCode, output.Result, errors.Result);
    }
}
