using System.Text.Json;
using Json.Schema;

namespace ProvGraph.Tests.Core.Output;

/// <summary>The schemas of docs/schema.</summary>
internal static class Schemas
{
    private static readonly Dictionary<string, JsonSchema> ByName =
        Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "schema"), "*.json").ToDictionary(Path.GetFileNameWithoutExtension, path => JsonSchema.FromFile(path));

    public static bool Accepts(string name, string json) => ByName[name].Evaluate(JsonElement.Parse(json)).IsValid;

    public static void AssertValid(string name, string json) => Assert.True(Accepts(name, json), $"{name}.json rejects:\n{json}");
}
