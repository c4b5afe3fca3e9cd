using System.Diagnostics;
using System.Security.Cryptography;

namespace MatchingGrpc.Actors.Storage;

/// <summary>
/// Finds out whether a store takes writes, by writing. A node that is taken out of service gets no batch that would
/// show when it does again.
/// </summary>
internal sealed class WriteProbe(SqlStore store)
{
    public const string Table = "matching_probe";

    private const int LeastBytes = 1 << 10;
    private const int MostBytes = 1 << 20;

    /// <summary>Health needs no token, so its callers must not set the pace of writes.</summary>
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private Task _latest = Task.CompletedTask;
    private long _startedAt;
    private int _bytes = LeastBytes;

    /// <summary>
    /// A nearly full store may still take a row as large as the one that failed, since that one also needed pages of
    /// an index. So probes are large until one succeeds.
    /// </summary>
    public void NoteFailure()
    {
        lock (_gate)
        {
            (_bytes, _startedAt) = (MostBytes, 0);
        }
    }

    /// <summary>Fails as a write would.</summary>
    public Task CheckAsync()
    {
        lock (_gate)
        {
            if (_latest.IsCompleted && Stopwatch.GetElapsedTime(_startedAt) > Rest)
            {
                _startedAt = Stopwatch.GetTimestamp();
                _latest = WriteAsync(_bytes);
            }

            return _latest;
        }
    }

    private async Task WriteAsync(int bytes)
    {
        await store.WriteAsync($"INSERT INTO {Table} VALUES (@p0)", RandomNumberGenerator.GetBytes(bytes));
        await store.WriteAsync($"DELETE FROM {Table}");
        lock (_gate)
        {
            _bytes = _bytes == bytes ? LeastBytes : _bytes;
        }
    }
}
