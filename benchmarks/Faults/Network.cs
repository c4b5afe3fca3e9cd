using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace MatchingGrpc.Benchmarks.Faults;

/// <summary>
/// Relays on loopback between the nodes and to the database. Where a way is cut, its bytes wait and nobody is told, as
/// when packets are dropped. They arrive late once it is mended, unless the connection is reset.
/// </summary>
internal sealed class Network : IDisposable
{
    /// <summary>Stands for the database where a node's index would.</summary>
    public const int Database = -1;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);

    private readonly ConcurrentDictionary<(int From, int To), bool> _cut = [];
    private readonly List<TcpListener> _listeners = [];
    private readonly CancellationTokenSource _closing = new();
    private int _resets;

    /// <summary>The address that a node gives the others. Its relay listens there, and the node on 127.0.0.1.</summary>
    public static string HostOf(int node) => $"127.0.1.{node + 1}";

    public void RelayToNode(int node, int port) =>
        Listen(new IPEndPoint(IPAddress.Parse(HostOf(node)), port), port, from: null, to: node);

    /// <summary>Returns the port at which one node reaches the database.</summary>
    public int RelayToDatabase(int node, int port) =>
        Listen(new IPEndPoint(IPAddress.Loopback, 0), port, node, Database);

    public void Cut(int from, int to) => _cut[(from, to)] = true;

    public void CutBothWays(int one, int other) => _cut[(one, other)] = _cut[(other, one)] = true;

    /// <param name="reset">Breaks the connections that have bytes waiting.</param>
    public void Mend(bool reset)
    {
        Interlocked.Add(ref _resets, reset ? 1 : 0);
        _cut.Clear();
    }

    public void Dispose()
    {
        _closing.Cancel();
        _listeners.ForEach(listener => listener.Dispose());
    }

    /// <summary>Akka's handshake names the node that connects, which its source address on loopback does not.</summary>
    private static int? OriginOf(ReadOnlySpan<byte> start)
    {
        ReadOnlySpan<byte> subnet = Encoding.ASCII.GetBytes(HostOf(0)).AsSpan(..^1);
        int at = start.IndexOf(subnet);
        return at >= 0 && at + subnet.Length < start.Length ? start[at + subnet.Length] - '1' : null;
    }

    private int Listen(IPEndPoint place, int targetPort, int? from, int to)
    {
        var listener = new TcpListener(place);
        _listeners.Add(listener);
        listener.Start();

        // This and the tasks that it starts end by failing, when their sockets are closed.
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = PassAsync(await listener.AcceptSocketAsync(), targetPort, from, to);
            }
        });
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private async Task PassAsync(Socket accepted, int targetPort, int? from, int to)
    {
        using Socket caller = accepted;
        using var target = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        caller.NoDelay = target.NoDelay = true;
        byte[] start = new byte[1024];
        int length = 0;
        for (; from is null; from = OriginOf(start.AsSpan(0, length)))
        {
            int count = await caller.ReceiveAsync(start.AsMemory(length), _closing.Token);
            length += count > 0 ? count : throw new EndOfStreamException();
        }

        await UntilOpenAsync(from.Value, to);
        await UntilOpenAsync(to, from.Value);
        await target.ConnectAsync(IPAddress.Loopback, targetPort, _closing.Token);
        await target.SendAsync(start.AsMemory(0, length), _closing.Token);
        await Task.WhenAny(CopyAsync(caller, target, from.Value, to), CopyAsync(target, caller, to, from.Value));
    }

    private async Task CopyAsync(Socket source, Socket sink, int from, int to)
    {
        byte[] buffer = new byte[1 << 14];
        try
        {
            for (int count; (count = await source.ReceiveAsync(buffer, _closing.Token)) > 0;)
            {
                await UntilOpenAsync(from, to);
                await sink.SendAsync(buffer.AsMemory(0, count), _closing.Token);
            }
        }
        finally
        {
            // The end of a connection does not cross a cut either.
            await UntilOpenAsync(from, to);
        }
    }

    private async Task UntilOpenAsync(int from, int to)
    {
        int resets = Volatile.Read(ref _resets);
        bool waited = false;
        for (; _cut.ContainsKey((from, to)); waited = true)
        {
            await Task.Delay(Poll, _closing.Token);
        }

        if (waited && Volatile.Read(ref _resets) != resets)
        {
            throw new SocketException((int)SocketError.ConnectionReset);
        }
    }
}
