using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.InteropServices;

namespace SindyFast.Native;

/// <summary>OpenBLAS, whose one thread count serves the whole process.</summary>
/// <remarks>
/// One-thread calls run together, and a many-thread call runs alone, so no call sees another's count. The first call
/// in sets the count, and the last one out puts the host's back.
/// </remarks>
internal sealed unsafe class OpenBlasVendor : Vendor
{
    private const int OpenMpBuild = 2;

    // Keyed by an address in the library, since one library can be loaded under several names.
    private static readonly ConcurrentDictionary<nint, OpenBlasVendor> Loaded = new();

    private readonly delegate* unmanaged[Cdecl]<int> _getThreads;
    private readonly delegate* unmanaged[Cdecl]<int, void> _setThreads;
    private readonly delegate* unmanaged[Cdecl]<int> _getOpenMpThreads;
    private readonly delegate* unmanaged[Cdecl]<int, void> _setOpenMpThreads;
    private readonly int _mostCallers;
    private readonly object _gate = new();
    private int _running;
    private int _runningThreads;
    private int _hostThreads;
    private int _waiting;
    private int _waitingToRunAlone;

    private OpenBlasVendor(Exports exports)
    {
        var describe = (delegate* unmanaged[Cdecl]<nint>)exports.Required("openblas_get_config", Name);
        var build = (delegate* unmanaged[Cdecl]<int>)exports.Required("openblas_get_parallel", Name);
        _getThreads = (delegate* unmanaged[Cdecl]<int>)exports.Required("openblas_get_num_threads", Name);
        _setThreads = (delegate* unmanaged[Cdecl]<int, void>)exports.Required("openblas_set_num_threads", Name);

        // An OpenMP build follows the calling thread's OpenMP count, whatever the process-wide one says.
        if (build() == OpenMpBuild)
        {
            _getOpenMpThreads = (delegate* unmanaged[Cdecl]<int>)exports.Required("omp_get_max_threads", Name);
            _setOpenMpThreads = (delegate* unmanaged[Cdecl]<int, void>)exports.Required("omp_set_num_threads", Name);
        }

        // "OpenBLAS 0.3.21 DYNAMIC_ARCH Haswell MAX_THREADS=64". That limit sizes its table of buffers, and each
        // caller takes one. A serial build names no limit, and may lack the locks that two callers would need.
        string description = Marshal.PtrToStringUTF8(describe()) ?? "";
        Version = WordAfter("OpenBLAS ", description) ?? "unknown";
        _mostCallers = int.TryParse(WordAfter("MAX_THREADS=", description), CultureInfo.InvariantCulture, out int most)
            ? most
            : 1;
    }

    public override string Name => "OpenBLAS";

    public override string Version { get; }

    public static OpenBlasVendor Of(Exports exports) =>
        Loaded.GetOrAdd((nint)exports.Optional("openblas_set_num_threads"), _ => new OpenBlasVendor(exports));

    protected override int Enter(int threads)
    {
        int earlier = _getOpenMpThreads == null ? 0 : _getOpenMpThreads();
        lock (_gate)
        {
            while (!MayRun(threads))
                Wait(alone: threads > 1);

            if (_running++ == 0)
            {
                _runningThreads = threads;
                _hostThreads = _getThreads();
                if (_hostThreads != threads)
                    _setThreads(threads);
            }
        }

        if (_setOpenMpThreads != null)
            _setOpenMpThreads(threads);
        return earlier;
    }

    protected override void Exit(int earlier)
    {
        lock (_gate)
        {
            if (--_running == 0 && _hostThreads != _runningThreads)
                _setThreads(_hostThreads);
            if (_waiting > 0)
                Monitor.PulseAll(_gate);
        }

        if (_setOpenMpThreads != null)
            _setOpenMpThreads(earlier);
    }

    // One-thread calls give way to a waiting many-thread call, or a steady stream of them would keep it out for good.
    private bool MayRun(int threads) => threads > 1
        ? _running == 0
        : _waitingToRunAlone == 0 && (_running == 0 || (_runningThreads == 1 && _running < _mostCallers));

    private void Wait(bool alone)
    {
        _waiting++;
        _waitingToRunAlone += alone ? 1 : 0;
        try
        {
            Monitor.Wait(_gate);
        }
        catch (ThreadInterruptedException)
        {
            // Others may be waiting only because this call was.
            Monitor.PulseAll(_gate);
            throw;
        }
        finally
        {
            _waiting--;
            _waitingToRunAlone -= alone ? 1 : 0;
        }
    }
}
