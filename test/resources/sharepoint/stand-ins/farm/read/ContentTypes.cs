using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using StandIn;

namespace Microsoft.SharePoint
{
    public partial struct SPContentTypeId : IEquatable<SPContentTypeId>
    {
        const string Generation = "(00[0-9A-F]{32}|(?!00)[0-9A-F]{2})";
        readonly string digits;

        public SPContentTypeId(string id)
        {
            if (!Regex.IsMatch(id, $"^0x{Generation}*$", RegexOptions.IgnoreCase)) throw new ArgumentException("Value does not fall within the expected range.");
            digits = id.Substring(2).ToUpperInvariant();
        }

        public SPContentTypeId Parent => new("0x" + string.Concat(Regex.Matches(digits ?? "", Generation).SkipLast(1).Select(match => match.Value)));
        public bool IsChildOf(SPContentTypeId id) => ToString().StartsWith(id.ToString());
        public bool IsParentOf(SPContentTypeId id) => id.IsChildOf(this);
        public bool Equals(SPContentTypeId other) => ToString() == other.ToString();
        public override bool Equals(object other) => other is SPContentTypeId id && Equals(id);
        public override int GetHashCode() => ToString().GetHashCode();
        public override string ToString() => "0x" + digits;
    }

    public partial class SPContentType
    {
        internal SPWeb web;
        internal SPList list;

        internal SPContentType() => XmlDocuments = new() { type = this };

        public SPContentTypeId Id { get; internal set; }
        public Guid FeatureId { get; internal set; }
        public int Version { get; internal set; }
        public string Name { get; set; }
        public string Description { get; set; } = "";
        public string Group { get; set; } = "";
        public bool Hidden { get; set; }
        public bool ReadOnly { get; set; }
        public bool Sealed { get; set; }
        public string DocumentTemplate { get; set; } = "";
        public SPFieldLinkCollection FieldLinks { get; } = new();
        public SPXmlDocumentCollection XmlDocuments { get; }
        public SPEventReceiverDefinitionCollection EventReceivers { get; } = new();
        public SPWeb ParentWeb => web;
        public SPList ParentList => list;
        public SPContentType Parent => web.AvailableContentTypes[Id.Parent];
        public SPFolder ResourceFolder => web.GetFolder(list == null ? $"_cts/{Name}" : list is SPDocumentLibrary ? $"{list.url}/Forms/{Name}" : $"{list.url}/{Name}");

        public string DocumentTemplateUrl =>
            DocumentTemplate == "" || DocumentTemplate.Contains('/') ? DocumentTemplate : Farm.Join(ResourceFolder.ServerRelativeUrl, DocumentTemplate);
    }

    public partial class SPContentTypeCollection : Bag<SPContentType>
    {
        internal SPWeb web;
        internal SPList list;

        public SPContentType this[SPContentTypeId id] => items.FirstOrDefault(type => type.Id.Equals(id));
        public SPContentType this[string name] => items.FirstOrDefault(type => Farm.Same(type.Name, name));
    }

    /// <summary>Its items are strings. SharePoint keeps a type's receivers in one of them.</summary>
    public partial class SPXmlDocumentCollection : IEnumerable
    {
        internal List<string> items = new();
        internal SPContentType type;

        internal static string NamespaceOf(string xml) => XElement.Parse(xml).Name.NamespaceName;

        IEnumerable<string> All => type.EventReceivers.Count == 0 ? items : items.Append(
            new XElement((XNamespace)"http://schemas.microsoft.com/sharepoint/events" + "Receivers", type.EventReceivers.items.Select(Caml.Receiver)).ToString());

        public int Count => All.Count();
        public string this[string namespaceUri] => All.FirstOrDefault(xml => NamespaceOf(xml) == namespaceUri);
        public IEnumerator GetEnumerator() => All.ToArray().GetEnumerator();
    }
}
