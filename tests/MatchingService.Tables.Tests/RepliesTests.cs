using MatchingService.Core;
using MatchingService.Tables.Export;

namespace MatchingService.Tables.Tests;

public class RepliesTests
{
    private static readonly MatchRequest Request = MatchRequest.FromJson(
        """{"teams":[{"id":"north","name":"North School","quota":9}],"participants":[{"id":"ana"},{"id":"Zoë"},{"id":1},{"id":2},{"id":3}]}"""
    );

    private static readonly Round Round = new(Request, Request.Solve());

    [Theory]
    [InlineData("ana,accept / zoë,Decline and wait", "ana:Accept Zoë:DeclineAndWait")]
    [InlineData("Antwort;Kind / ACCEPTED;ANA / ;1 / accept_and_wait;2.0", "ana:Accept 2:AcceptAndWait")]
    [InlineData("Replies by Friday / id,answer,when / ana,declined,Monday / ana,decline,Tuesday", "ana:Decline")]
    [InlineData("Row,Participant,Reply / 1,3,accept / 2,1,decline", "3:Accept 1:Decline")]
    [InlineData("Participant,Last year,Reply / ana,accept,decline", "ana:Decline")]
    [InlineData("Participant,Team,Reply / ana,North School,accept / 1,north,decline / 2,,decline", "ana:Accept 1:Decline 2:Decline")]
    [InlineData("Participant,Reply / ana, / 1,", "")]
    public void The_two_columns_are_found_by_what_they_hold(string rows, string replies) =>
        Assert.Equal(replies, string.Join(' ', Read(rows).Replies.Select(reply => $"{reply.Key}:{reply.Value}")));

    [Theory]
    [InlineData("ana,yes / 1,no", "replies", "has no replies")]
    [InlineData("ana,accept / 1,no", "replies!B2", "'no' is not a reply")]
    [InlineData("ana,perhaps / 1,accept", "replies!B1", "'perhaps' is not a reply")]
    [InlineData("anna,accept / 1,accept", "replies!A1", "Did you mean 'ana'?")]
    [InlineData("ana,accept / ,decline", "replies!A2", "id is missing")]
    [InlineData("ana,accept / Ana,decline", "replies!B2", "another reply")]
    [InlineData("1,3,accept / 2,1,decline", "replies", "columns A and B each hold this run's participant ids")]
    [InlineData("ana,accept,decline", "replies", "columns B and C each hold replies")]
    [InlineData("x,accept", "replies", "no column of this run's participant ids")]
    [InlineData("Participant,Team,Reply / ana,south,decline", "replies!B2", "in this run 'ana' is in 'north'")]
    public void Whatever_is_in_doubt_is_refused_at_its_cell(string rows, string path, string message)
    {
        var fault = Assert.Single(Assert.Throws<ImportException>(() => Read(rows)).Faults.Faults);

        Assert.Equal(path, fault.Path);
        Assert.Contains(message, fault.Message);
    }

    [Fact]
    public void A_first_row_that_may_be_a_reply_with_two_mistakes_is_not_skipped_in_silence() =>
        Assert.Equal("heading-assumed", Assert.Single(Read("anna,acept / 1,accept").Warnings).Code);

    [Fact]
    public void A_column_that_may_change_a_reply_is_not_ignored_in_silence() =>
        Assert.Contains("(column C)", Assert.Single(Read("id,Reply,Stay on the waiting list / ana,decline,yes").Warnings).Message);

    [Fact]
    public void A_code_page_can_be_named()
    {
        var read = RepliesReader.Read(
            new Upload("replies", "mac.csv", [.. "Zo"u8, 0x91, .. ",accept"u8]),
            [new("encoding", "macintosh")],
            Round,
            new ImportBudget()
        );

        Assert.Equal(["Zoë"], read.Replies.Keys);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_sheet_of_offers_is_read_back_once_it_is_filled_in(bool isWorkbook)
    {
        var offers = new RoundTables(Round).Offers();
        using var file = new MemoryStream();
        await new ExportFile([offers with { Rows = offers.Rows.Select(row => (object[])[.. row[..^1], "decline"]) }], isWorkbook, ';').WriteAsync(
            file,
            default
        );

        var read = RepliesReader.Read(new Upload("replies", "offers", file.ToArray()), [], Round, new ImportBudget());

        Assert.Equal(Round.Offers(), read.Replies.Keys);
        Assert.Empty(read.Warnings);
    }

    private static RepliesImport Read(string rows) => RepliesReader.Read(Files.Inline("replies", rows), [], Round, new ImportBudget());
}
