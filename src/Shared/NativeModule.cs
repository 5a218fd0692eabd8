using System.Runtime.InteropServices;

namespace LockPlugin.Interop;

/// <summary>
/// A vendor's C library, loaded by name at run time because the name differs between systems. It stays loaded: such
/// libraries run threads of their own.
/// </summary>
internal sealed class NativeModule
{
    private readonly IntPtr _handle;
    private readonly string _file;

    private NativeModule(IntPtr handle, string file) => (_handle, _file) = (handle, file);

    public static bool IsWindows => RuntimeInformation.IsOSPlatform(OSPlatform.Windows);

    /// <param name="file">A path, or a name for the system to look up.</param>
    /// <param name="product">What installs it.</param>
    /// <exception cref="DeviceException">It is missing, or made for another kind of process.</exception>
    public static NativeModule Load(string file, string product)
    {
        IntPtr handle = Open(file);
        return handle != IntPtr.Zero
            ? new(handle, file)
            : throw new DeviceException(
                $"{product} is not installed: {file} could not be loaded into this {IntPtr.Size * 8}-bit process. "
                + $"Install {product}, or give the library's path as \"library\" in the rig file.");
    }

    /// <exception cref="DeviceException">There is no such function.</exception>
    public T Function<T>(string name)
        where T : Delegate
    {
        IntPtr address = Find(_handle, name);
        return address != IntPtr.Zero
            ? Marshal.GetDelegateForFunctionPointer<T>(address)
            : throw new DeviceException($"{_file} has no function {name}. It is the wrong library, or too old.");
    }

#if NET
    private static IntPtr Open(string file) => NativeLibrary.TryLoad(file, out IntPtr handle) ? handle : IntPtr.Zero;

    private static IntPtr Find(IntPtr handle, string name) =>
        NativeLibrary.TryGetExport(handle, name, out IntPtr address) ? address : IntPtr.Zero;
#else
    private static IntPtr Open(string file)
    {
        const int BindLazily = 1;
        return IsWindows ? LoadLibraryW(file) : dlopen(CString(file), BindLazily);
    }

    private static IntPtr Find(IntPtr handle, string name) =>
        IsWindows ? GetProcAddress(handle, CString(name)) : dlsym(handle, CString(name));

    private static byte[] CString(string text) => System.Text.Encoding.UTF8.GetBytes(text + '\0');

    [DllImport("kernel32", CharSet = CharSet.Unicode)]
    private static extern IntPtr LoadLibraryW(string file);

    [DllImport("kernel32")]
    private static extern IntPtr GetProcAddress(IntPtr handle, byte[] name);

    [DllImport("libdl.so.2")]
    private static extern IntPtr dlopen(byte[] file, int flags);

    [DllImport("libdl.so.2")]
    private static extern IntPtr dlsym(IntPtr handle, byte[] name);
#endif
}
