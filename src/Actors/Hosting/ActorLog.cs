using Akka.Event;
using Akka.Hosting.Logging;

namespace MatchingGrpc.Actors.Hosting;

/// <summary>
/// Passes Akka's log on to the host's, but for the error with which remoting reports the end of any connection, even
/// to a node that leaves in good order. Akka's own log filters do not reach this kind of logger.
/// </summary>
internal sealed class ActorLog : LoggerFactoryLogger
{
    protected override bool Receive(object message) =>
        message is Error { Cause.Message: "Disassociated" } || base.Receive(message);
}
