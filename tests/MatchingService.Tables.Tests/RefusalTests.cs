using System.IO.Compression;

namespace MatchingService.Tables.Tests;

public class RefusalTests
{
    [Theory]
    [InlineData("student,A,B / x,1,2 / y,2,1 / z,1,2", null, "", "participantCells")]
    [InlineData("student,project,priority / x,A,1 / x,B,2", null, "", "participantCells")]
    [InlineData("student,project,score / x,A,0 / x,B,2", null, "", "participantCells")]
    [InlineData(",A,B / x,1,2 / y,2,1", null, "participantCells=ranks", "participantLayout")]
    [InlineData(",1,2 / 1,1,2 / 2,2,1", "1,1 / 2,1", "participantCells=ranks", "participantLayout")]
    [InlineData("student,1,2 / x,2,1 / y,1,2 / z,1,2", "1,1 / 2,1", "", "participantReading")]
    [InlineData("student,Option 1,Option 2 / x,2,1 / y,1,2 / z,1,2", null, "", "participantReading")]
    [InlineData("Kind,Eins,Zwei / ana,A,B / ben,B,A", null, "", "participantHeader")]
    [InlineData("ana,A,1 / ana,B,2 / ben,B,1", null, "", "participantReading")]
    [InlineData("student,colour,pet / ana,red,cat / ben,blue,dog", null, "", "participantReading")]
    [InlineData("student,choice 1,first choice / ana,A,B", null, "", "participantReading")]
    [InlineData("x,y,rank / a,b,1 / a,c,2", null, "", "participantReading")]
    [InlineData("student,name,first / s1,Ana,A", null, "participantIdColumn=email", "participantIdColumn")]
    [InlineData("student,A,B / x,\"1,200\",950 / y,1,2", null, "participantCells=scores", "decimalSeparator")]
    [InlineData("student;A;B / x;1.200;950 / y;1;2", null, "participantCells=scores", "decimalSeparator")]
    public void What_the_file_cannot_settle_is_asked(string participants, string? quotas, string fields, string field)
    {
        var refusal = Assert.Throws<ImportException>(() => Read(participants, null, quotas, fields));

        Assert.Equal((field, field), (Assert.Single(refusal.Questions).Field, Assert.Single(refusal.Faults.Faults).Path));
        Assert.True(refusal.Questions[0].Answers.Count >= 2);
    }

    [Theory]
    [InlineData(
        "Title /  / student,,first / ana,,North / ben,,Nrth",
        "North,1",
        "",
        "participants!C5",
        "In 'participants.csv', row 5, column C: This names 'Nrth', which is not a team. Did you mean 'North'?"
    )]
    [InlineData("student,first / ana,7", "007,1", "", "participants!B2", "'7', which is not a team")]
    [InlineData("student,first / ana,A / ,A", null, "", "participants!A3", "id is missing")]
    [InlineData("student,first / 1.23457E+11,A", null, "", "participants!A2", "rounded")]
    [InlineData("student,A,B / x,1,2 / y,2,1 / Total,3,3", null, "participantCells=ranks", "participants!A4", "total")]
    [InlineData("student,A,B / x,1,2 / y,2,l / z,1,2", null, "participantCells=ranks", "participants!C3", "'l' is not a number")]
    [InlineData("student,A,B / x,1,0 / y,2,1", null, "participantCells=ranks", "participants!C2", "cannot be a rank")]
    [InlineData("student,A,B / x,1st,2nd / y,2nd,1st", null, "participantCells=scores", "participants!B2", "is a rank")]
    [InlineData("student,first,second / ana,A,\"B / ben,B,A", null, "", "participants!C2", "quote")]
    [InlineData("student,first / ana,A", "team,quota / A,2.5", "", "quotas!B2", "whole number")]
    [InlineData("student,first / ana,A", "team,quota / A,1.000", "", "quotas!B2", "whole number")]
    [InlineData("student,first / ana,A", "team,quota / A, / B,1", "", "quotas!B2", "missing")]
    [InlineData("student,first / ana,A", "team,quota / A,1 / a,2", "", "quotas!B3", "elsewhere")]
    [InlineData("Email,Rank [A],Rank [B],Rank (C) / ana,2,3,1", null, "", "participants!D1", "belong to the ranking")]
    [InlineData("student,first / ana\0,A ", null, "", "participants", "not a spreadsheet")]
    [InlineData("student,first", null, "", "participants", "no rows")]
    [InlineData("", null, "", "participants", "empty")]
    [InlineData("{\"teams\": []}", null, "", "participants", "JSON")]
    [InlineData("3 1 / 1 1 / 1 1 1", null, "", "participants!A1", "counts")]
    [InlineData("1 1 / 1 (1 / 1 1 1", null, "", "participants!B2", "not closed")]
    [InlineData("student,first / ana,A", null, "participantCell=ranks", "participantCell", "Did you mean \"participantCells\"?")]
    [InlineData("student,first / ana,A", null, "teamCells=points", "teamCells", "scores-zero-unacceptable")]
    [InlineData("student,first / ana,A", null, "participantReading=list:B", "participantReading", "not a reading")]
    [InlineData("student,first / ana,A", null, "participantReading=choices:X", "participantReading", "names no columns")]
    public void A_fault_names_its_place_and_fix(string participants, string? quotas, string fields, string path, string words)
    {
        var fault = Assert.Single(Assert.Throws<ImportException>(() => Read(participants, null, quotas, fields)).Faults.Faults);

        Assert.Equal(path, fault.Path);
        Assert.Contains(words, fault.Message);
    }

    [Fact]
    public void A_failed_formula_is_a_fault_and_a_padded_number_keeps_its_zeros()
    {
        var workbook = new Upload("participants", "formulas.xlsx", File.ReadAllBytes("Fixtures/formulas.xlsx"));

        var fault = Assert.Single(Assert.Throws<ImportException>(() => Read("", workbook)).Faults.Faults);

        Assert.StartsWith("In 'formulas.xlsx', sheet 'Sheet1', row 3, column C:", fault.Message);
        Assert.Equal("007: any | 7: any", ParticipantsOf(Read("participantLayout=ids-only", workbook, Inline("quotas", "1,1"))));
    }

    [Theory]
    [InlineData("student,1st,2nd,3rd / ana,A,a,B", "repeated-choice", "ana: A > B")]
    [InlineData("student,1st / ana,A / ben,A / ANA,B", "repeated-submission", "ben: A | ANA: B")]
    [InlineData("Timestamp,student,1st / 2027/01/02 9:00:00 AM GMT+1,ana,A / 2027/01/01 11:00:00 PM GMT+1,ana,B", "repeated-submission", "ana: A")]
    [InlineData("Date,student,1st / 13/01/2027 09:00,ana,A / 02/01/2027 09:00,ana,B", "repeated-submission", "ana: A")]
    [InlineData("Timestamp,student,1st / 02/01/2027 09:00,ana,A / 01/02/2027 09:00,ana,B", "repeated-submission", "ana: B")]
    [InlineData("student,1st / ana, / ben,A", "no-choices", "ana: | ben: A")]
    [InlineData("student,1st,2nd / ana,N/A,B", "no-answer", "ana: B")]
    [InlineData("student,Year,1st / ana,2,A", "column-ignored", "ana: A")]
    [InlineData("Spring choices / student,1st / ana,A", "title-skipped", "ana: A")]
    [InlineData("student,project,rank / ana,A,1 / ana,B,", "pair-without-value", "ana: A")]
    public void What_is_left_out_or_replaced_comes_with_a_warning(string participants, string code, string expected)
    {
        var data = Read(participants, null, "A,1 / B,1");

        Assert.Equal((code, expected), (Assert.Single(data.Warnings).Code, ParticipantsOf(data)));
    }

    [Fact]
    public void Someone_without_a_score_in_the_shared_ranking_is_pointed_out() =>
        Assert.Equal("not-in-ranking", Assert.Single(Read("student,1st / ana,A / ben,A", "student,score / ana,5 / ben,", "A,1").Warnings).Code);

    [Fact]
    public void A_stray_byte_in_UTF_8_is_refused_and_another_code_page_can_be_named()
    {
        var mixed = new Upload("participants", "mixed.csv", [.. "student,1st\nZoë,Café\n"u8, 0xE9, .. ",A"u8]);
        var polish = new Upload("participants", "polish.csv", [.. "student,1st\nPawe"u8, 0xB3, .. ",A"u8]);

        Assert.Contains("line 3", Assert.Throws<ImportException>(() => Read("", mixed)).Message);
        Assert.Equal("Paweł: A", ParticipantsOf(Read("encoding=windows-1250", polish)));
        Assert.Equal("encoding-assumed", Read("", polish).Warnings[0].Code);
    }

    [Fact]
    public void Too_many_cells_or_unpacked_bytes_name_their_limit()
    {
        using var bomb = new MemoryStream();
        using (var zip = new ZipArchive(bomb, ZipArchiveMode.Create, leaveOpen: true))
        using (var entry = zip.CreateEntry("xl/sharedStrings.xml").Open())
        {
            entry.Write(new byte[2_000_000]);
        }

        static string Refusal(Upload upload) =>
            Assert
                .Throws<ImportLimitException>(() => Importer.Import([upload], [], new ImportBudget { MaxCells = 20, MaxUnpackedBytes = 1_000_000 }))
                .Message;

        Assert.Contains("MaxImportCells", Refusal(Sample("participants", "long-table.csv")));
        Assert.Contains("MaxImportCells", Refusal(Sample("workbook", "workbook.xlsx")));
        Assert.Contains("MaxImportUnpackedBytes", Refusal(new Upload("workbook", "bomb.xlsx", bomb.ToArray())));
    }
}
