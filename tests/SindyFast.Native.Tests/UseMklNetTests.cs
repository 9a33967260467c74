using System.IO.Compression;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Security;

namespace SindyFast.Native.Tests;

/// <summary>
/// Builds an app on a copy of the sources, against stand-ins for the MKL.NET runtime packages. The restore is offline
/// and has a packages folder of its own, so the stand-ins cannot reach the machine's cache.
/// </summary>
public sealed class UseMklNetTests : IDisposable
{
    private const string LinuxAsset = "runtimes/linux-x64/native/libmkl_rt.so";
    private const string WindowsAsset = "runtimes/win-x64/native/mkl_rt.dll";

    private static readonly string PackageCache = typeof(UseMklNetTests).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>().Single(item => item.Key == "PackageCache").Value;

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void An_app_finds_MKL_beside_itself_only_when_built_with_the_flag()
    {
        Assert.SkipUnless(RuntimeInformation.ProcessArchitecture == Architecture.X64, "MKL.NET is for x64.");
        Assert.SkipWhen(NativeFinder.Search(NativeKind.Mkl, _ => null).Library is not null, "MKL is on the path.");
        string shim = Shim.Compile(_scratch, "libmkl_rt.so", "", Installed.Library(Installed.Mkl));
        Pack("MKL.NET.linux-x64", "2022.0.1.117", LinuxAsset, shim);
        Pack("MKL.NET.win-x64", "2022.0.0.115", WindowsAsset, _scratch.Write("mkl_rt.dll", "stand-in"));
        CopySources();
        WriteApp();

        Assert.Equal("no MKL", Dotnet("run", "--project", "app").Trim());
        Assert.Equal("libmkl_rt.so: 1 2", Dotnet("run", "--project", "app", "-p:UseMklNet=true").Trim());
        Assert.True(File.Exists(_scratch.PathOf($"app/bin/Debug/net10.0/{LinuxAsset}")));
        Assert.True(File.Exists(_scratch.PathOf($"app/bin/Debug/net10.0/{WindowsAsset}")));
        Assert.True(Directory.Exists(_scratch.PathOf("packages/mkl.net.linux-x64")));

        Dotnet("publish", "app", "-c", "Debug", "-o", "published", "-p:UseMklNet=true");
        string published = Command.Run(_scratch.Root, "dotnet", "published/SindyFast.Native.Tests.dll");
        Assert.Equal("libmkl_rt.so: 1 2", published.Trim());
    }

    // The folder is given on the command line because NUGET_PACKAGES would override a nuget.config.
    private string Dotnet(params string[] arguments) => Command.Run(_scratch.Root, "dotnet",
    [
        .. arguments, $"-p:RestorePackagesPath={_scratch.PathOf("packages")}",
        "-p:RunAnalyzers=false", "-p:NuGetAudit=false",
    ]);

    private void Pack(string id, string version, string asset, string file)
    {
        string nuspec = _scratch.Write($"{id}.nuspec", $"""
            <package xmlns="http://schemas.microsoft.com/packaging/2013/05/nuspec.xsd">
              <metadata>
                <id>{id}</id><version>{version}</version><authors>test</authors><description>Stand-in.</description>
              </metadata>
            </package>
            """);
        Directory.CreateDirectory(_scratch.PathOf("feed"));
        using ZipArchive package = ZipFile.Open(_scratch.PathOf($"feed/{id}.{version}.nupkg"), ZipArchiveMode.Create);
        package.CreateEntryFromFile(nuspec, $"{id}.nuspec");
        package.CreateEntryFromFile(file, asset);
    }

    private void CopySources()
    {
        IEnumerable<string> files = new[] { "native-interop", "src/SindyFast" }
            .SelectMany(folder => Directory.EnumerateFiles(Repository.PathOf(folder), "*", SearchOption.AllDirectories))
            .Concat(Directory.EnumerateFiles(Repository.Root, "Directory.*"))
            .Append(Repository.PathOf("global.json"))
            .Select(file => Path.GetRelativePath(Repository.Root, file))
            .Where(file => !file.Split('/').Any(folder => folder is "bin" or "obj"));
        foreach (string file in files)
            _scratch.Write(file, File.ReadAllText(Repository.PathOf(file)));
    }

    private void WriteApp()
    {
        _scratch.Write("nuget.config", $"""
            <configuration>
              <packageSources>
                <clear />
                <add key="stand-ins" value="feed" />
                <add key="cache" value="{SecurityElement.Escape(PackageCache)}" />
              </packageSources>
              <packageSourceMapping>
                <clear />
                <packageSource key="stand-ins"><package pattern="MKL.NET.*" /></packageSource>
                <packageSource key="cache"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """);

        // The app borrows this assembly's name, to be allowed the internal types.
        _scratch.Write("app/App.csproj", """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <AssemblyName>SindyFast.Native.Tests</AssemblyName>
              </PropertyGroup>
              <ItemGroup>
                <ProjectReference Include="../src/SindyFast/SindyFast.csproj" />
              </ItemGroup>
            </Project>
            """);
        _scratch.Write("app/Program.cs", """
            using SindyFast.Native;

            NativeBlas? mkl = NativeFinder.Find(NativeKind.Mkl).Library;
            double[] matrix = [4, 2, 2, 10], x = [8, 22];
            mkl?.Cholesky(matrix, 2, 1);
            mkl?.CholeskySolve(matrix, 2, x, 1, 1);
            Console.WriteLine(mkl is null ? "no MKL" : $"{mkl.Location}: {x[0]:G9} {x[1]:G9}");
            """);
    }
}
