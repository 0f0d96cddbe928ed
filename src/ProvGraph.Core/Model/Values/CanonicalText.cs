using System.Globalization;
using System.Text;

namespace ProvGraph.Core.Model.Values;

/// <summary>
/// The one spelling of each value, whichever engine sent it: <c>1.5</c> for 1.50, <c>1e+20</c>, <c>NaN</c> and
/// <c>-Infinity</c> for floats, <c>2024-01-05</c>, <c>10:30:00</c>, <c>2024-01-05T10:30:00.25</c>, with <c>Z</c>
/// after it in a time zone, and lower-case uuids.
/// </summary>
internal static class CanonicalText
{
    /// <summary>
    /// Respells what an engine's cast to text gives, with ISO dates, and times in UTC with or without their offset.
    /// </summary>
    /// <param name="buffer">Room for a result that is no slice of the input: 64 bytes.</param>
    public static ReadOnlySpan<byte> FromEngine(TypeKind type, ReadOnlySpan<byte> text, Span<byte> buffer) =>
        type switch
        {
            TypeKind.Decimal => OfDecimal(text, buffer),
            TypeKind.Float => buffer[..Encoding.ASCII.GetBytes(OfFloat(ParseFloat(text)), buffer)],
            TypeKind.Date or TypeKind.Timestamp or TypeKind.TimestampTz =>
                OfMoment(text, type == TypeKind.TimestampTz, buffer),
            _ => text,
        };

    /// <summary>The shortest digits that read back as the number, with an exponent outside 0.0001 to 10^15.</summary>
    public static string OfFloat(double number)
    {
        if (!double.IsFinite(number) || number == 0)
        {
            return number == 0 ? "0" : number.ToString(CultureInfo.InvariantCulture);
        }

        var parts = Math.Abs(number).ToString("R", CultureInfo.InvariantCulture).Split('E');
        var point = parts[0].IndexOf('.') is >= 0 and var at ? at : parts[0].Length;
        var padded = parts[0].Replace(".", "");
        var digits = padded.Trim('0');
        var exponent = point - 1 - (padded.Length - padded.TrimStart('0').Length)
            + (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0);
        var unsigned = exponent switch
        {
            < -4 or >= 15 => $"{WithPoint(digits, 1)}e{(exponent < 0 ? '-' : '+')}{Math.Abs(exponent):00}",
            < 0 => "0." + new string('0', -exponent - 1) + digits,
            _ => WithPoint(digits.PadRight(exponent + 1, '0'), exponent + 1),
        };
        return number < 0 ? "-" + unsigned : unsigned;
    }

    public static double ParseFloat(ReadOnlySpan<byte> text) =>
        TryParseShortDecimal(text, out var number) ? number
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) ? number
        : !text.EndsWith("inf"u8) ? double.NaN
        : text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;

    // Spares the library's general parser. Up to 15 digits and their power of ten are exact doubles, so their
    // quotient is the nearest one.
    private static bool TryParseShortDecimal(ReadOnlySpan<byte> text, out double number)
    {
        const int MostExactDigits = 15;
        number = 0;
        if (text.Length is 0 or > MostExactDigits || !char.IsAsciiDigit((char)text[0]))
        {
            return false;
        }

        var (digits, divisor) = (0L, 1L);
        var isPastPoint = false;
        foreach (var character in text)
        {
            if (char.IsAsciiDigit((char)character))
            {
                digits = (10 * digits) + (character - '0');
                divisor *= isPastPoint ? 10 : 1;
            }
            else if (character == '.' && !isPastPoint)
            {
                isPastPoint = true;
            }
            else
            {
                return false;
            }
        }

        number = (double)digits / divisor;
        return true;
    }

    private static string WithPoint(string digits, int whole) =>
        digits.Length > whole ? digits.Insert(whole, ".") : digits;

    private static ReadOnlySpan<byte> OfDecimal(ReadOnlySpan<byte> text, Span<byte> buffer)
    {
        var point = text.IndexOf((byte)'.');
        if (point < 0)
        {
            return text;
        }

        // DuckDB writes .5 when the type has no room before the point.
        if (point == 0 || text[point - 1] == '-')
        {
            text[..point].CopyTo(buffer);
            buffer[point] = (byte)'0';
            text[point..].CopyTo(buffer[(point + 1)..]);
            text = buffer[..(text.Length + 1)];
        }

        return text.TrimEnd((byte)'0').TrimEnd((byte)'.');
    }

    private static ReadOnlySpan<byte> OfMoment(ReadOnlySpan<byte> text, bool hasZone, Span<byte> buffer)
    {
        if (!text.Contains((byte)' '))
        {
            return text;
        }

        // PostgreSQL ends with " BC"; DuckDB puts " (BC)" after the date.
        var beforeChrist = text.Contains((byte)'B');
        var dateEnd = text.IndexOf((byte)' ');
        var time = text[dateEnd..].Trim(" (BC)"u8);
        var hasOffset = time.EndsWith("+00"u8);
        var length = Append(buffer, 0, text[..dateEnd]);
        length = Append(buffer, length, time.IsEmpty ? [] : "T"u8);
        length = Append(buffer, length, hasOffset ? time[..^3] : time);
        length = Append(buffer, length, hasOffset || hasZone ? "Z"u8 : []);
        return buffer[..Append(buffer, length, beforeChrist ? " BC"u8 : [])];
    }

    private static int Append(Span<byte> buffer, int length, ReadOnlySpan<byte> text)
    {
        text.CopyTo(buffer[length..]);
        return length + text.Length;
    }
}
