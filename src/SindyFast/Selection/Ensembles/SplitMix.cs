namespace SindyFast;

/// <summary>The SplitMix64 generator of Steele, Lea and Flood. It is fixed here, since the runtime's may change.</summary>
internal static class SplitMix
{
    /// <summary>The number at any place, counted from 0, in a seed's sequence.</summary>
    public static ulong At(ulong seed, ulong place)
    {
        ulong mixed = seed + ((place + 1) * 0x9E3779B97F4A7C15);
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }

    /// <summary>The same as a whole number from 0 to below a bound.</summary>
    public static int Below(int bound, ulong seed, ulong place) => (int)Math.BigMul(At(seed, place), (ulong)bound, out _);
}
