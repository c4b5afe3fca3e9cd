using System.Diagnostics;

namespace MatchingGrpc.Benchmarks.Comparing;

/// <summary>A program under measurement. Disposing of it ends it.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly Task<string> _errors;

    public ChildProcess(string program, params string[] arguments)
    {
        _process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        _output = _process.StandardOutput.ReadToEndAsync();
        _errors = _process.StandardError.ReadToEndAsync();
    }

    /// <summary>The tool to measure; by default the one that was built with the benchmarks.</summary>
    public static string Matching { get; set; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "matching.exe" : "matching");

    /// <summary>The most resident memory that <see cref="Sample"/> has seen the system report.</summary>
    public long PeakBytes { get; private set; }

    /// <summary>The processor time of a program that is still running.</summary>
    public TimeSpan ProcessorTime => _process.TotalProcessorTime;

    /// <summary>Returns what the program printed, or null if it is still running after the limit.</summary>
    public string? Wait(TimeSpan limit)
    {
        long start = Stopwatch.GetTimestamp();
        while (!_process.WaitForExit(20))
        {
            Sample();
            if (Stopwatch.GetElapsedTime(start) > limit)
            {
                return null;
            }
        }

        return _process.ExitCode == 0
            ? _output.Result
            : throw new BenchmarkException($"{_process.StartInfo.FileName} failed: {_errors.Result}");
    }

    public void Sample()
    {
        try
        {
            _process.Refresh();
            PeakBytes = Math.Max(PeakBytes, _process.PeakWorkingSet64);
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
        }
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
