using System.ComponentModel.DataAnnotations;
using Microsoft.Extensions.Options;

namespace MatchingService.Api.Hosting;

/// <summary>The service cannot start as configured. The message is for the operator, and is printed without a stack trace.</summary>
internal sealed class StartupException(string message) : Exception(message);

internal static class Settings
{
    public static T AddSettings<T>(this WebApplicationBuilder builder, string section)
        where T : class, new()
    {
        var settings = builder.Configuration.ReadSettings<T>(section);
        builder.Services.AddSingleton(Options.Create(settings));
        return settings;
    }

    /// <summary>Binds and checks one section. A misspelt setting stops the start, since it would otherwise leave a default in force unnoticed.</summary>
    public static T ReadSettings<T>(this IConfiguration configuration, string section)
        where T : class, new()
    {
        var settings = new T();
        var known = typeof(T).GetProperties().Where(property => property.CanWrite).Select(property => property.Name).ToArray();
        foreach (
            var given in configuration.GetSection(section).GetChildren().Where(given => !known.Contains(given.Key, StringComparer.OrdinalIgnoreCase))
        )
        {
            throw new StartupException($"{given.Path} is not a setting. Those under {section} are: {string.Join(", ", known)}.");
        }

        try
        {
            configuration.GetSection(section).Bind(settings, binder => binder.ErrorOnUnknownConfiguration = true);
        }
        catch (InvalidOperationException error)
        {
            throw new StartupException($"A setting under {section} cannot be read. {error.GetBaseException().Message} {error.Message}");
        }

        var faults = new List<ValidationResult>();
        if (!Validator.TryValidateObject(settings, new ValidationContext(settings), faults, validateAllProperties: true))
        {
            throw new StartupException(
                string.Join(' ', faults.Select(fault => $"{section}:{fault.MemberNames.FirstOrDefault()} is wrong. {fault.ErrorMessage}"))
            );
        }

        return settings;
    }
}
