using Akka.Event;

namespace MatchingGrpc.Actors.Hosting;

/// <summary>
/// Akka writes to standard output before its loggers start and after they stop, where results belong.
/// </summary>
internal sealed class SilentLogger : MinimalLogger
{
    protected override void Log(object message)
    {
    }
}
