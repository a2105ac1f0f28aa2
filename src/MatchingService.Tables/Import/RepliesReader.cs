using System.Text;
using MatchingService.Core;
using MatchingService.Tables.Import.Assembly;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>Replies read from a spreadsheet.</summary>
internal sealed record RepliesImport
{
    /// <summary>As a revision takes them: participant ids with their answers. A row whose reply is blank has none.</summary>
    public required IReadOnlyDictionary<string, Reply> Replies { get; init; }

    /// <summary>Whatever was assumed, such as the file's encoding.</summary>
    public required IReadOnlyList<DataWarning> Warnings { get; init; }
}

/// <summary>
/// Reads a sheet with a column of participants and a column of their replies to a round. Each is found by what it holds;
/// a heading only decides between two that would do.
/// </summary>
internal sealed class RepliesReader
{
    public const string FormField = "replies";
    public const string EncodingField = "encoding";
    public const string IdHeading = "Participant";
    public const string TeamHeading = "Team";
    public const string ReplyHeading = "Reply";

    private const string Words = "accept, accept-and-wait, decline or decline-and-wait";

    private static readonly string[] NameHeadings = ["Name", "Participant name", "Team name"];
    private static readonly string[] UsualHeadings = ["reply", "answer", "response", "decision"];

    private readonly ImportLog log = new();
    private readonly Handouts round;
    private readonly IdBook people;
    private readonly IdBook teams;

    private RepliesReader(Round round, ImportBudget budget)
    {
        this.round = new Handouts(round);
        this.round.CheckTakesReplies(FormField);
        (people, teams) = (IdBook.Of(this.round.Participants, budget, log), IdBook.Of(this.round.Teams, budget, log));
    }

    /// <exception cref="ImportException">The file has faults.</exception>
    /// <exception cref="ImportLimitException">It is too large.</exception>
    public static RepliesImport Read(Upload file, IEnumerable<KeyValuePair<string, string>> fields, Round round, ImportBudget budget)
    {
        var reader = new RepliesReader(round, budget);
        var encoding = new ImportOptions(fields, reader.log)[EncodingField];
        reader.log.ThrowIfFaulty();
        var replies = ImportLog.Attempt(() => reader.Read(reader.Open(file, encoding is null ? null : TextDecoder.Find(encoding), budget)));
        reader.log.ThrowIfFaulty();
        return new RepliesImport { Replies = replies!, Warnings = reader.log.Warnings };
    }

    /// <summary>In any letter case, with or without the hyphens and the "and".</summary>
    private static Reply? ReplyIn(string text) =>
        text.Length > 40
            ? null
            : Ids.Key(text).Split([' ', '-', '_', ',', '&', '.'], StringSplitOptions.RemoveEmptyEntries).Where(word => word != "and").ToArray() switch
            {
                ["accept" or "accepted"] => Reply.Accept,
                ["accept" or "accepted", "wait" or "waiting"] => Reply.AcceptAndWait,
                ["decline" or "declined"] => Reply.Decline,
                ["decline" or "declined", "wait" or "waiting"] => Reply.DeclineAndWait,
                _ => null,
            };

    private static int[] Headed(string heading, IEnumerable<Row> headings) =>
        [.. headings.SelectMany(row => row.Filled).Where(cell => Ids.Key(cell.Text) == Ids.Key(heading)).Select(cell => cell.Column).Distinct()];

    private static int[] ReplyColumnsOf(Sheet sheet) =>
        Headed(ReplyHeading, sheet.Rows.Take(1)) is [var headed]
            ? [headed]
            : [.. sheet.Rows.SelectMany(row => row.Filled).Where(cell => ReplyIn(cell.Text) is not null).Select(cell => cell.Column).Distinct()];

    private Sheet Open(Upload file, Encoding? encoding, ImportBudget budget)
    {
        var sheets = WorkbookReader.FormatOf(file.Bytes) is { } format
            ? WorkbookReader.Read(file, format, budget, log)
            : [CsvSheetReader.Read(file, TextDecoder.Decode(file, encoding, budget, log).Text, givenDelimiter: null, budget, log)];
        return sheets.FindAll(sheet => ReplyColumnsOf(sheet).Length > 0) switch
        {
            [var only] => only,
            [] => throw log.Stop(file, $"It has no replies. Beside each participant's id, write {Words}."),
            var several => throw log.Stop(
                file,
                $"The sheets {Wording.List(several.Select(sheet => Wording.Quote(sheet.Name!)))} all have replies. Join them into one."
            ),
        };
    }

    private OrderedDictionary<string, Reply> Read(Sheet sheet)
    {
        var replyColumn = OnlyOne(sheet, ReplyColumnsOf(sheet), ReplyHeading, "replies");
        var answered = sheet.Rows.Where(row => ReplyIn(row[replyColumn].Text) is not null).ToList();
        var idColumn = IdColumnOf(sheet, answered.Count > 0 ? answered : sheet.Rows);

        // Above the first participant stand titles and headings. Only one of those rows can have something where the replies are.
        var headings = sheet.Rows.TakeWhile(row => !people.Declares(row[idColumn].Text) && ReplyIn(row[replyColumn].Text) is null).ToList();
        var heading = headings.FindIndex(row => !row[replyColumn].IsBlank);
        if (heading >= 0 && headings[heading][replyColumn].Text is var title && !UsualHeadings.Contains(Ids.Key(title)))
        {
            log.Warn(
                "heading-assumed",
                "Rows that were taken for headings",
                "If it is someone's reply, correct its id and its word.",
                $"row {headings[heading].Number}, with {Wording.Quote(title)}"
            );
        }

        var teamColumn = Headed(TeamHeading, headings) is [var own] && own != idColumn ? own : (int?)null;
        var (replies, firstRow) = (new OrderedDictionary<string, Reply>(), heading >= 0 ? heading + 1 : headings.Count);
        foreach (var row in sheet.Rows.Skip(firstRow).Where(row => !row[replyColumn].IsBlank))
        {
            var (id, cell) = (people.Resolve(sheet, row[idColumn], teams, "Correct it, or delete the row."), row[replyColumn]);
            if (ReplyIn(cell.Text) is not { } reply)
            {
                log.Fault(sheet, cell, $"{Wording.Quote(cell.Text)} is not a reply. Write {Words}, or leave it blank.");
            }
            else if (id is not null && !replies.TryAdd(id, reply) && replies[id] != reply)
            {
                log.Fault(sheet, cell, $"{Wording.Quote(id)} has another reply in an earlier row. Keep the one that counts.");
            }
            else if (id is not null && teamColumn is { } column)
            {
                CheckPlace(sheet, row[column], id);
            }
        }

        WarnOfUnused(
            sheet,
            sheet.Rows.Skip(firstRow),
            [idColumn, replyColumn, teamColumn ?? idColumn, .. NameHeadings.SelectMany(name => Headed(name, headings))]
        );
        return replies;
    }

    private void WarnOfUnused(Sheet sheet, IEnumerable<Row> rows, int[] used)
    {
        foreach (var column in rows.SelectMany(row => row.Filled).Select(cell => cell.Column).Except(used).Order())
        {
            log.Warn(
                "column-ignored",
                "Columns that were not read",
                $"Check that none changes a reply. A column of the places offered is checked if it is headed \"{TeamHeading}\".",
                sheet.DescribeColumn(column)
            );
        }
    }

    /// <summary>With ids that are numbers, a column of row numbers can look like them.</summary>
    private int IdColumnOf(Sheet sheet, IReadOnlyList<Row> rows)
    {
        var known = rows.SelectMany(row => row.Filled).Where(cell => people.Declares(cell.Text)).CountBy(cell => cell.Column).ToList();
        int[] likely = [.. known.Where(column => 2 * column.Value >= known.Max(other => other.Value)).Select(column => column.Key)];
        var areAlike = likely.All(column => rows.All(row => Ids.Key(row[column].Text) == Ids.Key(row[likely[0]].Text)));
        return Headed(IdHeading, sheet.Rows.Take(1)) is [var headed]
            ? headed
            : OnlyOne(sheet, areAlike ? [.. likely.Take(1)] : likely, IdHeading, "this run's participant ids");
    }

    private int OnlyOne(Sheet sheet, int[] columns, string heading, string content) =>
        columns switch
        {
            [var only] => only,
            [] => throw log.Stop(FormField, $"{sheet.Title} has no column of {content}. Add one, and check that the file belongs to this run."),
            _ => throw log.Stop(
                FormField,
                $"In {sheet.Title}, the columns {Wording.List(columns.Order().Select(Cell.ColumnName))} each hold {content}. Head the right one \"{heading}\" in the first row."
            ),
        };

    /// <summary>A reply to an earlier round's offer must not give up the place that she has now.</summary>
    private void CheckPlace(Sheet sheet, Cell cell, string id)
    {
        var team = round.PlacesOf(id).Teams.FirstOrDefault();
        string?[] names = [team, round.NameOfTeam(team)];
        if (!cell.IsBlank && !Array.Exists(names, name => name is not null && Ids.Key(name) == Ids.Key(cell.Text)))
        {
            log.Fault(
                sheet,
                cell,
                $"This reply is about {Wording.Quote(cell.Text)}, but in this run {Wording.Quote(id)} {(team is null ? "has no place" : $"is in {Wording.Quote(team)}")}. "
                    + "Check that the file belongs to this round."
            );
        }
    }
}
