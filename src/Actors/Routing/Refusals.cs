namespace MatchingGrpc.Actors.Routing;

/// <summary>A refusal travels as a reply, and <see cref="Reply.Accepted"/> throws it again.</summary>
internal static class Refusals
{
    public static Reply ToReply(this RefusalException refusal) =>
        new() { Refusal = new Refusal { Detail = refusal.Detail, Message = refusal.Message } };
}
