using System.Runtime.InteropServices;

namespace SindyFast.Native;

/// <summary>The symbols of a loaded library.</summary>
internal readonly unsafe struct Exports(nint handle)
{
    public void* Optional(string name) =>
        NativeLibrary.TryGetExport(handle, name, out nint address) ? (void*)address : null;

    public void* Required(string name, string product)
    {
        void* address = Optional(name);
        return address != null
            ? address
            : throw new EntryPointNotFoundException($"not a usable {product}, as it does not export {name}");
    }
}
