using System.Runtime.InteropServices;

namespace MatchingService.BestFit;

/// <summary>What lies outside the managed runtime.</summary>
internal static class NativeLibraries
{
    private delegate int Trim(nuint bytesToKeep);

    /// <summary>Call it before anything else of OR-Tools.</summary>
    public static void LoadSolver()
    {
        try
        {
            _ = Google.OrTools.Init.OrToolsVersion.VersionString();
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException or BadImageFormatException)
        {
            throw new UnsolvableException(
                $"best-fit needs the native library of OR-Tools, which is missing or does not load on this platform ({RuntimeInformation.RuntimeIdentifier}). "
                    + "It exists for Linux with glibc and macOS, on x64 and Arm, and for Windows on x64. Every other mechanism works without it.",
                error
            );
        }
    }

    /// <summary>glibc keeps what each thread has freed, so a service would grow by a whole search for every thread that ran one.</summary>
    public static void ReturnFreedMemory()
    {
        if (OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "malloc_trim", out var trim))
        {
            Marshal.GetDelegateForFunctionPointer<Trim>(trim)(0);
        }
    }
}
