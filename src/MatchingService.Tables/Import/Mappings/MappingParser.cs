using System.Text.Json;
using System.Text.Json.Serialization;
using MatchingService.Core;
using MatchingService.Tables.Sheets;
using static MatchingService.Tables.Import.Mappings.RoleKind;

namespace MatchingService.Tables.Import.Mappings;

/// <summary>Reads the form's mapping, and checks all that can be checked without the files.</summary>
internal sealed class MappingParser(string file, SheetMapping mapping, ImportLog log)
{
    private static readonly JsonSerializerOptions Strict = new(JsonSerializerDefaults.Web)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
    };

    private static readonly RoleKind[] AnyFile = [Id, Name, Time, Skip, Unfinished, Ignore];
    private static readonly RoleKind[] Lists = [Choice, Option, Ranking, Listed];
    private static readonly RoleKind[] Coordinates = [Latitude, Longitude, X, Y];
    private static readonly RoleKind[] OfTeams =
    [
        Quota,
        Minimum,
        Optional,
        RoleKind.Cap,
        RoleKind.Reserve,
        AtLeast,
        AtMost,
        Times,
        Subject,
        SeatsAt,
        .. Coordinates,
    ];
    private static readonly RoleKind[] OnlyOnce =
    [
        Time,
        Ranking,
        Listed,
        Value,
        Quota,
        Minimum,
        Optional,
        MostTeams,
        Current,
        Late,
        RoleKind.Link,
        Places,
        Subject,
        LotteryKey,
        Tickets,
        .. Coordinates,
    ];

    public static Mapping Parse(string? json, ImportLog log)
    {
        try
        {
            var parsed = (json is null ? null : JsonSerializer.Deserialize<Mapping>(json, Strict)) ?? new Mapping();
            foreach (var file in Form.Sheets.Where(file => parsed.For(file) is not null))
            {
                new MappingParser(file, parsed.For(file)!, log).Check();
            }

            return parsed;
        }
        catch (JsonException error)
        {
            var keys = typeof(SheetMapping).GetProperties().Select(key => JsonNamingPolicy.CamelCase.ConvertName(key.Name));
            log.Fault(
                Form.Mapping + Wording.Shorten(error.Path?.TrimStart('$') ?? ""),
                $"The mapping cannot be read here, at line {error.LineNumber + 1}: the JSON is broken, or a key is unknown, repeated or has the wrong kind of value. "
                    + $"Its files are {Wording.List(Form.Sheets)}, and their keys are {Wording.List(keys)}."
            );
            return new Mapping();
        }
    }

    public static RoleKind[] RolesIn(string file) =>
        file switch
        {
            Form.Participants =>
            [
                .. AnyFile,
                .. Lists,
                ChoiceAt,
                Value,
                Tag,
                Pinned,
                Current,
                Late,
                RoleKind.Link,
                Apart,
                ApartFrom,
                Together,
                TogetherWith,
                Places,
                Fact,
                YesAt,
                LotteryKey,
                Tickets,
                .. Coordinates,
            ],
            Form.Linked => [Id, Choice, Value, Skip, Ignore],
            Form.Teams => [.. AnyFile, .. Lists, Value, .. OfTeams, Fact],
            Form.Quotas => [.. AnyFile, .. OfTeams],
            Form.Caps => [.. AnyFile, .. Lists, Value, Quota, Minimum, MostTeams],
            _ => [Id, Listed, Choice, Value, Ranking, Skip, Ignore],
        };

    private void Check()
    {
        CheckValue("delimiter", mapping.Delimiter, [.. Form.Delimiters.Keys]);
        CheckValue("cells", mapping.Cells, Meanings.All);
        CheckValue("decimalSeparator", mapping.DecimalSeparator, ["point", "comma"]);
        CheckValue("noChoices", mapping.NoChoices, file == Form.Participants ? ["empty", "late"] : ["empty"]);
        CheckValue("format", mapping.Format, file == Form.Participants ? Layout.Glasgow : []);
        (mapping.Confirmed ?? []).ToList().ForEach(code => CheckValue("confirmed", code ?? "", DoubtCodes.All));
        Require(
            "encoding",
            mapping.Encoding is null || TextDecoder.Find(mapping.Encoding) is not null,
            "This is not an encoding. Give a name such as utf-8 or windows-1250."
        );
        Require("separator", mapping.Separator is not "", "The separator is empty. Give what stands between two choices.");
        Require("tieSeparator", mapping.TieSeparator is not "", "The separator is empty. Give what stands between two equal choices.");
        Require(
            "optionHeading",
            mapping.OptionHeading?.Count(letter => letter == '*') is null or 1,
            "Write exactly one *, where the option's id stands."
        );
        Require(
            "scale",
            !(mapping.Scale ?? []).Concat(mapping.Never ?? []).Any(string.IsNullOrWhiteSpace),
            "A word is empty. A blank cell always means unlisted."
        );
        Require(
            "headings",
            mapping.Headings?.All(known => Cell.ColumnNamed(known.Key) is not null && known.Value is not null) != false,
            "Give a column's letter with its heading."
        );
        if (mapping.Format is null)
        {
            Require("headerRow", mapping.HeaderRow >= 0, "Give the header's row, from 1, or 0 if there is none.");
            var faultsBefore = log.Faults.Total;
            var columns = ReadColumns();
            if (log.Faults.Total == faultsBefore)
            {
                CheckTogether(columns);
            }
        }
    }

    private List<(ColumnRange Range, Role Role)> ReadColumns()
    {
        var columns = new List<(ColumnRange Range, Role Role)>();
        foreach (var (letters, text) in mapping.Columns ?? new Dictionary<string, string>())
        {
            var (key, range, role) = ($"columns.{Wording.Shorten(letters)}", ColumnRange.Parse(letters), Role.Parse(text));
            var names = Array.ConvertAll(RolesIn(file), Role.NameOf);
            var fix = NearestName.Among(names, (text ?? "").Split(':')[0]) is { } meant
                ? $"Did you mean \"{meant}\"?"
                : $"Give {Wording.List(names, "or")}.";
            if (
                Require(key, range is not null, "This is not a column. Give a letter, or a range such as C-F, or C- to the end.")
                && Require(
                    key,
                    role is { } known && RolesIn(file).Contains(known.Kind),
                    $"{Wording.Quote(text ?? "")} is not a role in the {file}' file. {fix}"
                )
                && Require(
                    key,
                    role!.Value.HasUsableArgument,
                    $"{Wording.Quote(text!)} is incomplete or has too much. Write it as in choice:2, reserve:low income or skip:Preview."
                )
            )
            {
                columns.Add((range!.Value, role.Value));
            }
        }

        columns.Sort((one, other) => one.Range.First.CompareTo(other.Range.First));
        foreach (var (left, right) in columns.Zip(columns.Skip(1)))
        {
            Require($"columns.{right.Range}", left.Range.Last < right.Range.First, $"It overlaps {left.Range}. Give each column one role.");
        }

        return columns;
    }

    private void CheckTogether(List<(ColumnRange Range, Role Role)> columns)
    {
        bool Has(RoleKind kind) => columns.Exists(column => column.Role.Kind == kind);
        Require(
            "columns",
            Has(Id) || (Has(Listed) && file is Form.Participants or Form.Teams),
            "No column says whose row it is. Give one the role \"id\"."
        );
        Require(
            "columns",
            Lists.Append(ChoiceAt).Count(Has) <= (file == Form.Allocation && Has(Ranking) ? 2 : 1),
            $"A list is read from one kind of column, but there are {Wording.List(Lists.Append(ChoiceAt).Where(Has).Select(Role.NameOf))}. Keep one kind."
        );
        Require(
            "columns",
            Has(Listed) || !Has(Value) || file == Form.Linked,
            "A \"value\" is the rank or score of what is \"listed\" beside it. Give a column that role."
        );
        Require(
            "columns",
            !Has(SeatsAt) || !(Has(Quota) || Has(Times)),
            "\"seatsAt\" gives both the times and their seats. Remove \"quota\" and \"times\"."
        );
        Require(
            "columns",
            Has(Quota) || Has(SeatsAt) || Has(MostTeams) || file is not (Form.Quotas or Form.Caps),
            "No column holds the quota. Give one the role \"quota\"."
        );
        Require(
            "columns",
            Has(Id) || !columns.Exists(column => column.Role.IsFact && column.Role.Kind != Fact),
            "A quota or rule belongs to a row's owner. Give a column the role \"id\"."
        );
        Require(
            "columns",
            !Has(Fact) || file == Form.Participants || Has(Listed),
            "A fact is about a participant. Give a column of them the role \"listed\"."
        );
        Require(
            "columns",
            Has(Latitude) == Has(Longitude) && Has(X) == Has(Y) && !(Has(Latitude) && Has(X)),
            "A location takes two columns. Give \"latitude\" and \"longitude\", or \"x\" and \"y\"."
        );
        Require(
            "cells",
            !(Has(Option) || Has(Value)) || file == Form.Allocation || mapping.Cells is not null || mapping.Scale is not null,
            $"Say what the cells mean: give \"cells\" as {Wording.List(Meanings.All, "or")}, or give a \"scale\" of words."
        );
        Require(
            "headerRow",
            mapping.HeaderRow > 0 || !columns.Exists(column => column.Role == new Role(Option)),
            "An \"option\" is named by its heading. Give the header's row, or name each as option:ID."
        );
        foreach (var same in columns.GroupBy(column => column.Role.Kind))
        {
            var count = same.Sum(column => column.Range.First == column.Range.Last ? 1 : 2);
            var isSingle = file == Form.Allocation && same.Key is Listed or Choice ? same.Key == Choice : OnlyOnce.Contains(same.Key);
            Require("columns", count == 1 || !isSingle, $"Several columns have the role \"{Role.NameOf(same.Key)}\". Keep one.");
            Require(
                "columns",
                !same.First().Role.IsCounted || same.DistinctBy(column => column.Role.Number is null).Count() == 1,
                $"Only some columns of \"{Role.NameOf(same.Key)}\" are numbered. Number all, or none."
            );
        }
    }

    private void CheckValue(string key, string? value, string[] allowed) =>
        Require(
            key,
            value is null || allowed.Contains(value),
            allowed.Length == 0
                ? $"The {file}' file takes no \"{key}\". Remove it."
                : $"{Wording.Quote(value ?? "")} is not a value of \"{key}\". Give {Wording.List(allowed, "or")}."
        );

    private bool Require(string key, bool holds, string message)
    {
        if (!holds)
        {
            log.Fault($"{Form.Mapping}.{file}.{key}", message);
        }

        return holds;
    }
}
