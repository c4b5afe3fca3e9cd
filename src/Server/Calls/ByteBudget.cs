namespace MatchingGrpc.Server.Calls;

/// <summary>
/// A number of bytes that leases share. A caller waits, first come first served, until any is left, and then takes all
/// that it needs. Bytes that exist already are taken without waiting, which the framework's limiters cannot do.
/// </summary>
internal sealed class ByteBudget(long limit)
{
    private readonly Lock _gate = new();

    // The limit on calls bounds them.
    private readonly LinkedList<(long Bytes, TaskCompletionSource<Lease> Turn)> _waiting = [];
    private long _used;

    public long Used => Volatile.Read(ref _used);

    public bool HasWaiters => _waiting.Count > 0;

    public Lease Take(long bytes)
    {
        var lease = new Lease(this);
        lease.Add(bytes);
        return lease;
    }

    public async ValueTask<Lease> WaitAsync(long bytes, CancellationToken cancel)
    {
        LinkedListNode<(long Bytes, TaskCompletionSource<Lease> Turn)> place;
        lock (_gate)
        {
            if (_used < limit)
            {
                return Take(bytes);
            }

            place = _waiting.AddLast((bytes, new(TaskCreationOptions.RunContinuationsAsynchronously)));
        }

        await using CancellationTokenRegistration leaving = cancel.Register(() =>
        {
            lock (_gate)
            {
                if (place.Value.Turn.TrySetCanceled(cancel))
                {
                    _waiting.Remove(place);
                }
            }
        });
        return await place.Value.Turn.Task;
    }

    public async ValueTask WaitForRoomAsync(CancellationToken cancel)
    {
        if (Used >= limit)
        {
            (await WaitAsync(0, cancel)).Dispose();
        }
    }

    private void Admit()
    {
        while (_used < limit && _waiting.First?.Value is var (bytes, turn))
        {
            _waiting.RemoveFirst();
            turn.SetResult(Take(bytes));
        }
    }

    /// <summary>Any thread may use it. Once it is disposed of, it holds nothing whatever is added.</summary>
    internal sealed class Lease(ByteBudget budget) : IDisposable
    {
        private long _bytes;
        private bool _disposed;

        /// <summary>Takes more bytes, or with a negative number gives some back.</summary>
        public void Add(long bytes)
        {
            lock (budget._gate)
            {
                if (!_disposed)
                {
                    _bytes += bytes;
                    budget._used += bytes;
                    if (bytes < 0)
                    {
                        budget.Admit();
                    }
                }
            }
        }

        public void Dispose()
        {
            lock (budget._gate)
            {
                Add(-_bytes);
                _disposed = true;
            }
        }
    }
}
