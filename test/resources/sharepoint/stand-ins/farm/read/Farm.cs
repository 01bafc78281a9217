using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;
using Microsoft.SharePoint;
using Microsoft.SharePoint.Administration;

namespace StandIn
{
    /// <summary>What tests may ask of the stand-in. No shipped script uses it.</summary>
    public static partial class Farm
    {
        internal static List<SPWebApplication> applications = new();
        internal static List<(string url, string member)> denied = new();

        /// <summary>How many sites, webs and web part managers are open.</summary>
        public static int Open { get; internal set; }
        public static int MostOpen { get; internal set; }

        /// <summary>
        /// Makes a member of the object at a URL refuse, or with "*" all that need rights. The farm's URL is empty,
        /// and those of a web application and a site collection start with "application:" and "site:".
        /// </summary>
        public static void Deny(string url, string member) => denied.Add((url, member));

        public static SPWebApplication[] Applications(bool withCentralAdministration) =>
            applications.Where(one => withCentralAdministration || !one.IsAdministrationWebApplication).ToArray();

        public static SPSite OpenSite(string url) => (SPSite)Sites.FirstOrDefault(site => SameUrl(site.Url, url))?.Opened();

        public static SPWeb OpenWeb(string url) => (SPWeb)Webs.FirstOrDefault(web => SameUrl(web.Url, url))?.Opened();

        internal static IEnumerable<SPSite> Sites => applications.SelectMany(one => one.sites.items);
        internal static IEnumerable<SPWeb> Webs => Sites.SelectMany(site => site.webs.items);

        internal static T Guard<T>(string url, T value, [System.Runtime.CompilerServices.CallerMemberName] string member = "")
        {
            if (denied.Any(one => SameUrl(one.url, url) && (one.member == "*" || one.member == member)))
                throw new UnauthorizedAccessException("Access is denied. (Exception from HRESULT: 0x80070005 (E_ACCESSDENIED))");
            return value;
        }

        internal static bool Same(string a, string b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);
        internal static bool SameUrl(string a, string b) => Same(Plain(a), Plain(b));
        internal static bool Within(string url, string parent) => (Plain(url) + "/").StartsWith(Plain(parent) + "/", StringComparison.OrdinalIgnoreCase);
        internal static string Join(string parent, string below) => below == "" ? parent : parent.TrimEnd('/') + "/" + below;
        internal static string PathOf(string url) => "/" + string.Join("/", url.Split('/').Skip(3));
        internal static string ParentOf(string url) => url.Substring(0, Math.Max(0, url.LastIndexOf('/')));
        internal static string LeafOf(string url) => url.Substring(url.LastIndexOf('/') + 1);
        static string Plain(string url) => Uri.UnescapeDataString(url).TrimEnd('/');
    }

    /// <summary>One object serves all who open it, and counts them.</summary>
    public abstract class Handle : IDisposable
    {
        int handles;

        internal Handle Opened()
        {
            handles++;
            Farm.MostOpen = Math.Max(Farm.MostOpen, ++Farm.Open);
            return this;
        }

        public void Dispose()
        {
            if (handles == 0) return;
            handles--;
            Farm.Open--;
        }
    }

    /// <summary>Like SPBaseCollection, it is no IList.</summary>
    public abstract class Bag<T> : IEnumerable
    {
        internal List<T> items = new();

        internal virtual T Handed(T item) => item;
        internal T One(Func<T, bool> test) => items.FirstOrDefault(test) ?? throw new ArgumentException("Value does not fall within the expected range.");

        public int Count => items.Count;
        public T this[int index] => Handed(items[index]);
        public IEnumerator GetEnumerator() => items.ToArray().Select(Handed).GetEnumerator();
    }
}
