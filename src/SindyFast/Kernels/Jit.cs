using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>How the JIT is to treat hot code.</summary>
internal static class Jit
{
    /// <summary>Optimised at the first call: a short-lived process would otherwise finish in unoptimised code.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
