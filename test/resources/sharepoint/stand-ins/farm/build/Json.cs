using System;
using System.Collections.Generic;
using System.Linq;
using System.Text;
using System.Text.Json.Nodes;

namespace StandIn
{
    /// <summary>Reads a dump, in which nearly all is optional.</summary>
    static class Json
    {
        internal static string Text(this JsonNode node, string name) => node?[name]?.ToString();
        internal static bool? Flag(this JsonNode node, string name) => (bool?)node?[name];
        internal static bool Is(this JsonNode node, string name) => node.Flag(name) ?? false;
        internal static int? Number(this JsonNode node, string name) => (int?)node?[name];
        internal static IEnumerable<JsonNode> All(this JsonNode node, string name) => node?[name]?.AsArray() ?? Enumerable.Empty<JsonNode>();
        internal static IEnumerable<string> Texts(this JsonNode node, string name) => node.All(name).Select(one => one.ToString());
        internal static T Member<T>(this JsonNode node, string name) where T : struct => Enum.Parse<T>(node.Text(name) ?? "0", true);

        internal static IEnumerable<(string key, string value)> Pairs(this JsonNode node, string name) =>
            (node?[name]?.AsObject() ?? new JsonObject()).Select(pair => (pair.Key, pair.Value.ToString()));

        /// <summary>The ID that the dump gives, or one that is the same in each run.</summary>
        internal static Guid Id(this JsonNode node, string seed) => node.Text("id") is string id ? Guid.Parse(id) : IdFrom(seed);
        internal static Guid IdFrom(string seed) => new(System.Security.Cryptography.MD5.HashData(Encoding.UTF8.GetBytes(seed)));
    }
}
