using MatchingService.Core;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Matchings;

/// <summary>What the mechanisms promise, and what the properties mean.</summary>
[ApiController]
[Route("api/v1")]
internal sealed class MechanismsController : ControllerBase
{
    /// <summary>List the mechanisms, the default first</summary>
    [HttpGet("mechanisms", Name = "listMechanisms")]
    public ActionResult<MechanismInfo[]> Mechanisms() => Ok(Catalogue.Mechanisms);

    /// <summary>List a certificate's properties in plain words</summary>
    [HttpGet("properties", Name = "listProperties")]
    public ActionResult<PropertyInfo[]> Properties() => Ok(Catalogue.Properties);
}
