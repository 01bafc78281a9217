using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Xml.Linq;
using Microsoft.SharePoint;
using Microsoft.SharePoint.Administration;

namespace StandIn
{
    /// <summary>
    /// Nothing persists without Update(). Setters write to objects that all callers share, so each object's last saved state is
    /// kept here, and put back when a site is opened after all was closed.
    /// </summary>
    static class Saved
    {
        static readonly ConditionalWeakTable<object, Action> restorers = new();

        internal static void Save(object item)
        {
            Farm.Writes++;
            Remember(item);
        }

        internal static void DiscardChanges()
        {
            foreach (var item in Everything().ToList())
                Restore(item);
        }

        internal static void Restore(object item)
        {
            if (restorers.TryGetValue(item, out var restore)) restore();
            else Remember(item);
        }

        internal static IEnumerable<FieldInfo> FieldsOf(Type type) =>
            type == typeof(object) || type == typeof(Handle) ? Array.Empty<FieldInfo>()
            : type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly).Concat(FieldsOf(type.BaseType));

        static void Remember(object item) => restorers.AddOrUpdate(item, Restorer(item));

        /// <summary>What puts an object back as it is now.</summary>
        internal static Action Restorer(object item) => item switch
        {
            SPField field => Xml(field),
            SPContentType type => Fields(type) + Members(type.FieldLinks.items) + Items(type.XmlDocuments.items) + Members(type.EventReceivers.items),
            SPView view => Fields(view) + Items(view.ViewFields.items),
            // The order of a list's content types is saved by its root folder.
            SPList list => Fields(list, except: nameof(list.uniqueOrder)),
            SPContentTypeCollection types => Order(types.list),
            IDictionary bag => Entries(bag),
            _ => Fields(item),
        };

        static IEnumerable<object> Everything() => Farm.Webs.SelectMany(web => new IEnumerable<object>[]
        {
            new[] { web.properties }, web.fields.items, web.contentTypes.items, web.receivers.items, web.lists.items,
            web.lists.items.SelectMany(list => new IEnumerable<object>[]
                { new[] { list.contentTypes }, list.fields.items, list.contentTypes.items, list.views.items, list.receivers.items }.SelectMany(kind => kind)),
            web.files.SelectMany(file => file.webParts.items.Append<object>(file.Properties)),
        }).SelectMany(kind => kind).Append(SPFarm.Local.Properties);

        static Action Fields(object item, string except = null)
        {
            var values = FieldsOf(item.GetType()).Where(field => field.Name != except).Select(field => (field, value: field.GetValue(item))).ToList();
            return () => values.ForEach(one => one.field.SetValue(item, one.value));
        }

        static Action Items<T>(List<T> items)
        {
            var copy = items.ToList();
            return () => { items.Clear(); items.AddRange(copy); };
        }

        static Action Members<T>(List<T> items) => items.Aggregate(Items(items), (all, item) => all + Fields(item));

        static Action Xml(SPField field)
        {
            var copy = new XElement(field.xml);
            return () => field.xml = new XElement(copy);
        }

        static Action Order(SPList list)
        {
            var order = list.uniqueOrder;
            return () => list.uniqueOrder = order;
        }

        static Action Entries(IDictionary bag)
        {
            var copy = new Hashtable(bag);
            return () => { bag.Clear(); foreach (DictionaryEntry entry in copy) bag[entry.Key] = entry.Value; };
        }
    }

    public static partial class Farm
    {
        /// <summary>How often anything was saved, added or deleted.</summary>
        public static int Writes { get; internal set; }

        /// <summary>The full URLs of what went into the recycle bin.</summary>
        public static List<string> Recycled { get; } = new();

        internal static void Refuse(bool when, string message)
        {
            if (when) throw new SPException(message);
        }

        internal static T Added<T>(List<T> items, T item)
        {
            items.Add(item);
            Saved.Save(item);
            return item;
        }

        internal static void Removed<T>(List<T> items, T item)
        {
            Refuse(!items.Remove(item), "The object has been deleted.");
            Writes++;
        }
    }
}
