namespace MatchingGrpc.Formats.Tests;

public sealed class FormTests
{
    private const string General = "%%MatrixMarket matrix coordinate real general\n";
    private const string Symmetric = "%%MatrixMarket matrix coordinate pattern symmetric\n";
    private const string Supplied = "--algorithm supplied";

    [Theory]
    [InlineData("g.seq", "# 9 77\n1 007 7\n1 5 5\n\n1 007 7\n0 7 007\n", "+007~7 +5~5 +007~7 -7~007", false)]
    [InlineData("G.SEQ.GZ", "1 8 9\n", "+8~9", false)]
    [InlineData("input", "# 9 2\n1 8 2\n0 8 2\n", "+8~2 -8~2", false)]
    [InlineData("input", "# note\n# 9 2\n1 8 2\n", "+8~2", false)]
    [InlineData("input", "# 9 3\n4 8 2\n5 8 2\n1 3 1\n", "+4~8 +5~8 +1~3", false)]
    [InlineData("out.cast", "% bip unweighted\n% 2 1 2\n1 1\n1 2\n", "+1~1 +1~2", true)]
    [InlineData("input", "% asym signed\n7 8 1\n7 8 -1\n", "+7~8 +7~8", false)]
    [InlineData("input", "% sym dynamic\n7 8 +1 5\n8 9\t1\t6\n7 8 -1 7\n", "+7~8 +8~9 -7~8", false)]
    [InlineData("out.csv", "7,8\n", "+7~8", false)]
    [InlineData("input", General + "% note\n\n2 3 3\n1 1 0\n2 03 -4e1\n1 2 7\n", "+1~1 +2~3 +1~2", true)]
    [InlineData("m.txt", Symmetric + "3 3 2\n2 2\n3 1\n", "+2~2 +3~1", false)]
    [InlineData("input", "%matrixmarket MATRIX coordinate real Skew-Symmetric\n3 3 1\n3 2 1.5\n", "+3~2", false)]
    [InlineData("g.graph", "% note\n4 2\n\n4 3\n% note\n2\n2\n", "+2~4 +2~3", false)]
    [InlineData("g.graph", "4 1\n2\n1", "+1~2", false)]
    [InlineData("g.metis", "3 2 1\n2 3\n1 3 3 1\n2 1\n\n\n", "+1~2 +2~3", false)]
    [InlineData("g.graph", "3 1 010 2\n2 2 3\n1 3\n2 2 1\n", "+1~3", false)]
    [InlineData("g.graph", "2 1 111\n9 9 2 9\n9 9 1 9\n", "+1~2", false)]
    [InlineData("input", "4 3\n2 3 4\n1\n1\n1\n", "+1~2 +1~3 +1~4", false)]
    [InlineData("input", "c made up\nc\np edge 5 2\nn 1 40\ne 1 5\nc note\ne 5 02\n", "+1~5 +5~2", false)]
    [InlineData("input", "c d\np q\ne f\n", "+c~d +p~q +e~f", false)]
    [InlineData("g.seq", "", "", false)]
    [InlineData("input", "% asym dynamic\n1 2 +1\n2 1 +1\n1 2 -1\n", "+1~2 +2~1", false)]
    [InlineData("input", "% asym dynamic\n1 2 +1\n2 1 +1\n1 2 -1\n2 1 -1\n", "+1~2 +2~1 -2~1", false)]
    [InlineData("g.graph", "3 4 100\n2 2 1\n1 1 3\n2\n", "+1~2 +1~2 +2~3", false)]
    [InlineData("g.graph", "3 2 100\n1 2\n1 1 3\n1 2\n", "+1~2 +2~3", false)]
    [InlineData("input", "p edge 2 1\nd 2 L2\nv 0.5 1\nv 2 3\nx MAXLENGTH 4\ne 1 2\n", "+1~2", false)]
    [InlineData("input", "p asn 4 2\nn 1\nn 2\na 1 3 5\na 2 3 5\n", "+1~3 +2~3", true)]
    public void A_form_is_told_by_content_or_name(string name, string text, string updates, bool bipartite)
    {
        Reading reading = Reading.Of(text, name);
        Assert.Equal((updates, bipartite), (reading.Text, reading.Bipartite));
    }

    [Theory]
    [InlineData("--format edges", "g.seq", "# 9 1\n1 8 9\n", "+1~8")]
    [InlineData("--format seq", "g.csv", "1 8 9\n0 8 9\n", "+8~9 -8~9")]
    [InlineData("--format metis", "input", "3 3\n2 3\n1 3\n1 2\n", "+1~2 +1~3 +2~3")]
    [InlineData("--bipartite", "input", Symmetric + "3 3 2\n2 2\n3 1\n", "+2~2 +3~1 +1~3")]
    [InlineData(Supplied, "input", General + "2 2 1\n1 1 .25\n", "=1~1~0.25")]
    [InlineData(Supplied, "input", Symmetric + "2 2 2\n1 1 9\n2 1 1\n", "=1~1~0 =2~1~1")]
    [InlineData(Supplied, "g.seq", "1 4 5 0.5\n0 4 5\n", "=4~5~0.5 -4~5")]
    [InlineData(Supplied, "input", "% sym weighted\n4 5 1e-1\n", "=4~5~0.1")]
    public void Flags_overrule_the_file(string flags, string name, string text, string updates) =>
        Assert.Equal(updates, Reading.Of(text, name, flags).Text);

    [Theory]
    [InlineData("g.seq", "# 9 2\n1 4 5\n\n7 4 5\n", "g.seq, line 4: the operation \"7\"")]
    [InlineData("input", "# 9 2\n1 4 5\n7 4 5\n", "line 3: the file begins like a sequence")]
    [InlineData("input", "# 9 2\n1 4\n1 4 5\n", "line 2: the file begins like a sequence")]
    [InlineData("g.seq", "# 9 2\n1 4\n", "line 2: an edge needs two ends")]
    [InlineData("input", "1 4 5\n1 5 6\n0 4 5\n", "--format seq")]
    [InlineData("input", "% sym dynamic\n7 8 2\n", "line 2: the third column")]
    [InlineData("input", "% bip unweighted\n7\n", "line 2: an edge needs two ends")]
    [InlineData("input", General + "2 2 3\n1 1 1\n2 2 1\n", "line 4: the file ends after 2 of the 3 entries")]
    [InlineData("input", General + "2 2 1\n1 1 1\n2 2 1\n", "line 4: there are more entries")]
    [InlineData("input", General + "2 5 1\n3 1 1\n", "line 3: \"3\" is not a vertex from 1 to 2")]
    [InlineData("input", General + "2 5 1\n1 0 1\n", "line 3: \"0\" is not a vertex from 1 to 5")]
    [InlineData("input", Symmetric + "2 3 0\n", "line 2: a symmetric matrix is square")]
    [InlineData("input", "%%MatrixMarket matrix array real general\n1 1\n4\n", "line 1: a dense array")]
    [InlineData("m.mtx", "2 2 1\n1 2\n", "line 1: expected the banner")]
    [InlineData("m.mtx", "", "the file ends before the banner")]
    [InlineData("g.graph", "3 2\n2\n1 3\n", "the file ends after 2 of 3 vertices")]
    [InlineData("g.graph", "4 2\n2\n4\n4\n1\n", "listed at only one of its ends")]
    [InlineData("g.graph", "2 5\n2\n1\n", "declares 5 edges, but 1")]
    [InlineData("g.graph", "2 1\n2\n\n1\n", "line 4: there are more lines")]
    [InlineData("g.graph", "2 1 1\n2 7\n1\n", "line 3: the edge to 1 lacks the weight")]
    [InlineData("g.graph", "ann bo\n", "line 1: \"ann\" is not a possible number")]
    [InlineData("input", "3 3\n2 3\n1 3\n1 2\n", "--format metis")]
    [InlineData("input", "p edge 5 3\ne 1 2\n", "ends after 1 of the 3 edges")]
    [InlineData("input", "p edge 5 1\ne 1 6\n", "line 2: \"6\" is not a vertex")]
    [InlineData("input", "p edge 5 1\n1 2\n", "line 2: expected \"e U V\"")]
    [InlineData("input", "p cnf 5 1\n1 2 0\n", "line 1: expected the line \"p edge")]
    [InlineData("input", "p asn 4 1\nn 1\na 3 1 5\n", "line 3: an arc goes from")]
    [InlineData("input", "<?xml version=\"1.0\"?>\n", "XML")]
    [InlineData("input", "*Vertices 2\n1 \"a\"\n", "Pajek")]
    [InlineData("input", "graph G {\na -- b\n}\n", "Graphviz")]
    public void A_faulty_file_is_refused_with_line_and_cause(string name, string text, string words) =>
        Assert.Contains(words, Reading.Refusal(text, name));

    [Theory]
    [InlineData("g.seq", "# 3000000000 1\n1 1 2\n")]
    [InlineData("g.graph", "2000000000 1\n2\n1\n")]
    [InlineData("input", "p edge 3000000000 1\ne 1 2\n")]
    [InlineData("input", General + "2 3000000000 1\n1 1 1\n")]
    [InlineData("input", "% bip unweighted\n% 1 5 3000000000\n1 1\n")]
    public void A_header_that_declares_billions_of_vertices_is_refused(string name, string text) =>
        Assert.Contains("000000000 vertices, and the limit is", Reading.Refusal(text, name));

    [Theory]
    [InlineData("--bipartite")]
    [InlineData(Supplied)]
    public void Metis_has_neither_sides_nor_fractional_weights(string flags) =>
        Assert.Contains(flags, Reading.Refusal("2 1\n2\n1\n", "g.graph", flags));

    [Theory]
    [InlineData("% sym unweighted\n% 3 4 4\n1 2\n", "declares 3 rows, but there are 1")]
    [InlineData("p edge 2 1\ne 1 2\ne 2 1\n", "declares 1 edges, but 2")]
    [InlineData("p edge 2 2\ne 1 2\n", "declares 2 edges, but 1")]
    public void A_count_that_is_often_wrong_gives_a_warning(string text, string words) =>
        Assert.Contains(words, Assert.Single(Reading.Of(text).Warnings));
}
