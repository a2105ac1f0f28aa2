return await MatchingService.Api.CommandLine.Commands.RunAsync(args, new(Console.Out, Console.Error));
