using Google.Protobuf;
using MatchingGrpc.Core;
using MatchingGrpc.Core.Collections;
using MatchingGrpc.Raw;
using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Wire;

/// <summary>Encodes what a graph holds as chunks of about a mebibyte.</summary>
internal static class Chunks
{
    public const int ChunkBytes = 1 << 20;

    /// <summary>Encodes pairs or edges as a repeated field of some message.</summary>
    public static IEnumerable<ByteString> OfPairs(IdPairs pairs, int field)
    {
        var writer = new EdgeWriter();
        for (int index = 0; index < pairs.Count; index++)
        {
            writer.WritePair(field, pairs.U(index), pairs.V(index));
            if (writer.Length >= ChunkBytes || index == pairs.Count - 1)
            {
                yield return writer.ToByteString();
                writer.Clear();
            }
        }
    }

    /// <summary>Encodes a certificate as <see cref="GetCertificateResponse"/> messages.</summary>
    public static IEnumerable<ByteString> OfCertificate(Certificate certificate, bool bipartite)
    {
        const int VertexOverhead = 20;
        var chunk = new GetCertificateResponse();
        int bytes = 0;
        for (int index = -1; index < certificate.Parts.Count; index++)
        {
            foreach (Core.Vertex vertex in index < 0 ? certificate.Separator : certificate.Parts[index])
            {
                if (index >= 0 && (chunk.Parts.Count == 0 || chunk.Parts[^1].Index != index))
                {
                    chunk.Parts.Add(new Part { Index = index });
                }

                V1.Vertex message = vertex.ToMessage(bipartite);
                (index < 0 ? chunk.Separator : chunk.Parts[^1].Vertices).Add(message);
                bytes += message.CalculateSize() + VertexOverhead;
                if (bytes >= ChunkBytes)
                {
                    yield return chunk.ToByteString();
                    (chunk, bytes) = (new GetCertificateResponse(), 0);
                }
            }
        }

        yield return chunk.ToByteString();
    }
}
