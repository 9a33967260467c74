using System.Reflection;
using System.Text.RegularExpressions;
using SindyFast.Reference;

namespace SindyFast.Tests;

public class ArchitectureTests
{
    private const string EntryPoints = "Sindy";

    private static readonly Assembly Engine = typeof(Sindy).Assembly, Plain = typeof(ReferenceSindy).Assembly;

    private static readonly string[] Order =
    [
        .. Matches(
            File.ReadAllText(Repository.PathOf("docs/architecture.md")).Split("| Folder |")[1].Split("##")[0], @"^\| `(\w+)`"),
        EntryPoints,
    ];

    private static readonly (string Folder, string Code)[] EngineSources =
    [
        .. Sources("src/SindyFast")
        .Select(file => (file.Path.Split('/') is [var folder, _, ..] ? folder : EntryPoints, file.Code)),
    ];

    private static readonly Dictionary<string, string> Folders = EngineSources
        .SelectMany(
            file => Matches(file.Code, @"^(?:public|internal) (?:\w+ )*(?:class|struct|interface|enum|record|delegate \S+) (\w+)")
            .Select(type => (type, file.Folder)))
        .Distinct()
        .ToDictionary();

    [Fact]
    public void Every_type_of_the_engine_is_in_a_documented_folder()
    {
        Assert.Equal(Order.Order(), EngineSources.Select(file => file.Folder).Distinct().Order());
        Assert.All(
            Engine.GetTypes().Where(type => type is { Namespace: "SindyFast", IsNested: false }),
            type => Assert.NotNull(FolderOf(type)));
    }

    [Fact]
    public void A_folder_uses_only_those_above_it() => Assert.Equal("", string.Join('\n', UsesAgainst(Order)));

    [Fact]
    public void The_check_of_the_order_sees_calls_and_constants()
    {
        string[] against = UsesAgainst([.. Order.Reverse()]);
        Assert.Contains("Sr3Loop uses Prox", against);
        Assert.Contains("Optimizers uses DigitEstimate.Wanted", against);
    }

    [Fact]
    public void Only_kernels_and_native_calls_touch_memory_unchecked()
    {
        const string pattern =
            @"\b(unsafe|Unsafe\.|(Load|Store)(Unsafe|Aligned)|MemoryMarshal\.(Get|Create)|NativeMemory|ISimd<)";
        Assert.Equal(
            ["SindyFast/Kernels"],
            Sources("src").Where(file => Regex.IsMatch(file.Code, pattern))
                .Select(file => file.Path.StartsWith("SindyFast/Kernels/", StringComparison.Ordinal)
                    ? "SindyFast/Kernels"
                    : file.Path)
                .Distinct());
    }

    [Fact]
    public void The_reference_engine_uses_none_of_the_engines_arithmetic()
    {
        // These describe a problem or its answer, and work nothing out from the samples.
        string[] descriptions =
        [
            nameof(Sampling), nameof(FitPlan), nameof(ProblemPlan), nameof(SolveSettings), nameof(ConstraintRow),
            nameof(ExpressionGraph), nameof(Node), nameof(Operation), nameof(TermSet), nameof(ModelShape),
        ];
        Type[] used = [.. CompiledUses.In(Plain).Select(use => use.Used).Distinct()];

        Assert.Contains(typeof(FitPlan), used);
        Assert.Equal("", string.Join(", ", used
            .Where(type => !type.IsPublic && FolderOf(type) is not (null or "Errors" or "Data"))
            .Select(type => type.Name)
            .Except(descriptions)));
        Assert.Empty(used.Intersect([typeof(Sindy), typeof(Workspace), typeof(Accumulator), typeof(Summary)]));
        Assert.DoesNotContain(used, type => type.Namespace is "System.Numerics.Tensors" or "SindyFast.Native");
        Assert.DoesNotContain(
            CompiledUses.Members(Plain),
            member => member.Module == Engine.ManifestModule
                && member.Name is nameof(FitPlan.OpenRows) or nameof(SindyModel.Predict) or nameof(Sampling.Prepare));
    }

    private static string[] UsesAgainst(string[] order)
    {
        bool IsBelow(Type used, string folder) => folder is not null && order.IndexOf(FolderOf(used)) > order.IndexOf(folder);

        // A constant leaves no trace in the compiled code of its user, so those are sought in the sources.
        ILookup<string, Type> constants = Engine.GetTypes()
            .SelectMany(type => type.GetFields(CompiledUses.Declared).Where(field => field.IsLiteral))
            .ToLookup(field => $"{field.DeclaringType.Name}.{field.Name}", field => field.DeclaringType);
        return
        [
            .. CompiledUses.In(Engine).Where(use => IsBelow(use.Used, FolderOf(use.User)))
                .Select(use => $"{use.User.Name} uses {use.Used.Name}"),
            .. EngineSources.SelectMany(file => Matches(file.Code, @"(?<![\w.])([A-Z]\w*\.\w+)")
                .Where(name => constants[name].Any(type => IsBelow(type, file.Folder)))
                .Select(name => $"{file.Folder} uses {name}")),
        ];
    }

    private static string FolderOf(Type type) =>
        type.Assembly == Engine && !type.IsNested ? Folders.GetValueOrDefault(type.Name.Split('`')[0]) : null;

    private static IEnumerable<string> Matches(string text, string pattern) =>
        Regex.Matches(text, pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value);

    // The code under a folder, less its comments and its strings of several lines.
    private static IEnumerable<(string Path, string Code)> Sources(string folder) =>
        from file in Directory.EnumerateFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories)
        let path = Path.GetRelativePath(Repository.PathOf(folder), file).Replace('\\', '/')
        where !path.Split('/').Any(part => part is "obj" or "bin")
        select (path, Regex.Replace(File.ReadAllText(file), "//.*|\"\"\"[\\s\\S]*?\"\"\"", ""));
}
