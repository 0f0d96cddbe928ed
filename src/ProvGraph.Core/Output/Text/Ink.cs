namespace ProvGraph.Core.Output.Text;

/// <summary>Colours and weights for a terminal, or none. No meaning rests on them alone.</summary>
internal readonly record struct Ink(bool Colour)
{
    public string Bold(string text) => Paint("1", text);

    public string Dim(string text) => Paint("2", text);

    public string Tag(string text) => Paint("36", text);

    public string Outcome(bool good, string text) => Paint(good ? "32" : "31", text);

    /// <summary>The text after a tick or a cross.</summary>
    public string Marked(bool good, string text) => Outcome(good, (good ? "✓ " : "✗ ") + text);

    private string Paint(string code, string text) => Colour && text.Length > 0 ? $"\e[{code}m{text}\e[0m" : text;
}
