using System.Diagnostics;
using System.Runtime.InteropServices;
using Grpc.Net.Client;
using MatchingGrpc.V1;

namespace MatchingGrpc.Benchmarks.Faults;

/// <summary>One <c>matching serve</c> that can be killed, frozen, stopped and started again where it was.</summary>
internal sealed class Node : IDisposable
{
    private const int Terminate = 15, Continue = 18, Stop = 19;

    private readonly ProcessStartInfo _start;
    private readonly GrpcChannel _channel;
    private readonly StreamWriter _log;
    private Process? _process;
    private int _joins;

    public Node(string tool, string[] arguments, string logPath)
    {
        int port = Ports.Reserve();
        _start = new ProcessStartInfo(tool, ["serve", "--port", $"{port}", "--http-port", "0", .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // A killed process would leave its diagnostics socket behind, and none lives long enough for fast code.
            Environment = { ["DOTNET_EnableDiagnostics"] = "0", ["DOTNET_TC_QuickJit"] = "1" },
        };
        _log = new StreamWriter(logPath) { AutoFlush = true };
        _channel = GrpcChannel.ForAddress($"http://127.0.0.1:{port}", new GrpcChannelOptions
        {
            HttpHandler = new SocketsHttpHandler { UseProxy = false },
            DisposeHttpClient = true,
            InitialReconnectBackoff = TimeSpan.FromMilliseconds(200),
            MaxReconnectBackoff = TimeSpan.FromMilliseconds(500),
        });
        Client = new MatchingService.MatchingServiceClient(_channel);
    }

    public MatchingService.MatchingServiceClient Client { get; }

    /// <summary>How often the latest process has joined a cluster.</summary>
    public int Joins => Volatile.Read(ref _joins);

    public bool HasExited => _process?.HasExited != false;

    public void Start()
    {
        Kill();
        _joins = 0;
        _process = Process.Start(_start)!;
        _process.OutputDataReceived += OnLine;
        _process.ErrorDataReceived += OnLine;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void Freeze() => Send(Stop);

    public void Wake() => Send(Continue);

    public void BeginStopping() => Send(Terminate);

    public async Task<int> ExitStatusAsync(CancellationToken cancel)
    {
        await _process!.WaitForExitAsync(cancel);
        return _process.ExitCode;
    }

    public void Dispose()
    {
        Kill();
        _channel.Dispose();
        _log.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int process, int signal);

    private void Send(int signal)
    {
        if (HasExited || Signal(_process!.Id, signal) != 0)
        {
            throw new BenchmarkException("a node has ended by itself");
        }
    }

    private void OnLine(object sender, DataReceivedEventArgs line)
    {
        lock (_log)
        {
            _log.WriteLine(line.Data);
            _joins += line.Data == "Ready" ? 1 : 0;
        }
    }
}
