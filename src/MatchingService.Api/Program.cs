using MatchingService.Api.CommandLine;

return await Commands.RunAsync(args, Terminal.OfProcess());
