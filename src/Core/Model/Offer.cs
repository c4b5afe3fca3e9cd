namespace MatchingGrpc.Core;

/// <summary>A pair that is held for an answer.</summary>
public sealed record Offer
{
    internal Offer(long number, string u, string v) => (Number, U, V) = (number, u, v);

    /// <summary>Counts from 1. A graph never uses one twice.</summary>
    public long Number { get; }

    /// <summary>The first end, on the left in a bipartite graph.</summary>
    public string U { get; }

    /// <summary>The second end.</summary>
    public string V { get; }

    /// <summary>The time from which an answer is too late, in seconds, or null if there is none.</summary>
    public double? Deadline { get; internal init; }

    /// <summary>The time at which the end that has waited longer began to wait. It is 0 without a clock.</summary>
    public double WaitingSince { get; internal init; }
}

/// <summary>Why an offer ended.</summary>
public enum OfferEnd
{
    /// <summary>It was accepted.</summary>
    Accepted,

    /// <summary>It was declined.</summary>
    Declined,

    /// <summary>Its deadline came.</summary>
    Expired,

    /// <summary>One of its ends was removed.</summary>
    Removed,
}

/// <summary>An offer that has ended. Each ends once.</summary>
public sealed record EndedOffer
{
    internal EndedOffer(Offer offer, OfferEnd cause) => (Offer, Cause) = (offer, cause);

    /// <summary>The offer.</summary>
    public Offer Offer { get; }

    /// <summary>Why it ended.</summary>
    public OfferEnd Cause { get; }
}
