using System.Globalization;

namespace ProvGraph.Core.Values;

/// <summary>Reads a program's constant as a column's type, to the spelling of <see cref="CanonicalText"/>.</summary>
internal static class ConstantReader
{
    private const string DateFormat = "yyyy-MM-dd";

    // Both engines keep microseconds.
    private const string TimeFormat = "HH:mm:ss.FFFFFF";

    private static readonly string[] TimeFormats = ["H:mm", "H:mm:ss.FFFFFF"];

    public static bool TryRead(string text, DataType type, out Value value)
    {
        var canonical = type.Kind switch
        {
            TypeKind.Integer => NumberText.Plain(text) is { } plain && NumberText.TypeOf(plain) == DataType.Integer ? plain : null,
            TypeKind.Decimal => NumberText.Plain(text),
            TypeKind.Float => Float(text),
            TypeKind.Boolean => Boolean(text),
            TypeKind.Date or TypeKind.Timestamp or TypeKind.TimestampTz => Moment(text, type.Kind),
            TypeKind.Time => text is "24:00" or "24:00:00" ? "24:00:00" : TimeOf(text)?.ToString(TimeFormat, CultureInfo.InvariantCulture),
            TypeKind.Uuid => Guid.TryParseExact(text, "D", out var id) || Guid.TryParseExact(text, "N", out id) ? id.ToString() : null,
            _ => text,
        };
        value = canonical is null ? default : new(type.ValueKind, canonical);
        return canonical is not null;
    }

    private static string? Float(string text) => text.ToLowerInvariant() switch
    {
        "nan" => "NaN",
        "infinity" or "+infinity" or "inf" or "+inf" => "Infinity",
        "-infinity" or "-inf" => "-Infinity",

        // A number that would round to infinity or to zero is out of range.
        _ => NumberText.Plain(text) is { } plain && double.Parse(plain, CultureInfo.InvariantCulture) is var number
            && double.IsFinite(number) && (number != 0 || plain == "0")
            ? CanonicalText.OfFloat(number)
            : null,
    };

    private static string? Boolean(string text) => text.ToLowerInvariant() switch
    {
        "true" or "t" or "yes" or "1" => "true",
        "false" or "f" or "no" or "0" => "false",
        _ => null,
    };

    private static string? Moment(string text, TypeKind kind)
    {
        if (text.ToLowerInvariant() is ("infinity" or "-infinity") and var endless)
        {
            return endless;
        }

        var split = text.AsSpan().IndexOfAny('T', 't', ' ');
        if (!DateOnly.TryParseExact(split < 0 ? text : text[..split], "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            || (split < 0 ? TimeSpan.Zero : SinceMidnightUtc(text[(split + 1)..])) is not { } time)
        {
            return null;
        }

        var ticks = date.ToDateTime(TimeOnly.MinValue).Ticks + time.Ticks;
        return kind == TypeKind.Date ? (time == TimeSpan.Zero ? date.ToString(DateFormat, CultureInfo.InvariantCulture) : null)
            : ticks < 0 || ticks > DateTime.MaxValue.Ticks ? null
            : new DateTime(ticks).ToString($"{DateFormat}'T'{TimeFormat}", CultureInfo.InvariantCulture) + (kind == TypeKind.TimestampTz ? "Z" : "");
    }

    private static TimeSpan? SinceMidnightUtc(string text)
    {
        var zone = text.AsSpan().IndexOfAny("+-ZzU");
        return zone < 0 ? TimeOf(text)?.ToTimeSpan() : TimeOf(text[..zone].TrimEnd(' '))?.ToTimeSpan() - OffsetOf(text[zone..]);
    }

    private static TimeSpan? OffsetOf(string zone) =>
        zone is "Z" or "z" or "UTC" ? TimeSpan.Zero
        : zone[0] is '+' or '-' && TimeSpan.TryParseExact(zone[1..], ["hh", "hhmm", @"hh\:mm"], CultureInfo.InvariantCulture, out var offset)
            ? zone[0] == '-' ? -offset : offset
        : null;

    private static TimeOnly? TimeOf(string text) =>
        TimeOnly.TryParseExact(text, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time) ? time : null;
}
