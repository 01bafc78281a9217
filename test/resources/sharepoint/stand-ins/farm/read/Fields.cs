using System;
using System.Linq;
using System.Xml.Linq;
using StandIn;

namespace Microsoft.SharePoint
{
    /// <summary>Its state is its Field element.</summary>
    public partial class SPField
    {
        internal XElement xml;
        internal SPFieldCollection owner;

        internal SPField() { }

        internal string Text(string name) => (string)xml.Attribute(name) ?? "";
        internal bool Flag(string name) => Farm.Same(Text(name), "TRUE");
        internal void Flag(string name, bool value) => xml.SetAttributeValue(name, value ? "TRUE" : "FALSE");

        public string SchemaXml { get => xml.ToString(SaveOptions.DisableFormatting); set => Replace(value); }
        public Guid Id => Guid.Parse(Text("ID"));
        public string InternalName => Text("Name");
        public string TypeAsString { get => Text("Type"); set => Convert(value); }
        public string SourceId => Text("SourceID");
        public bool FromBaseType => Flag("FromBaseType");
        public string Title { get => Text("DisplayName"); set => xml.SetAttributeValue("DisplayName", value); }
        public string Group { get => Text("Group"); set => xml.SetAttributeValue("Group", value); }
        public string Description { get => Text("Description"); set => xml.SetAttributeValue("Description", value); }
        public bool Required { get => Flag("Required"); set => Flag("Required", value); }
        public bool Hidden { get => Flag("Hidden"); set => Flag("Hidden", value); }
        public bool ReadOnlyField { get => Flag("ReadOnly"); set => Flag("ReadOnly", value); }
        public bool Indexed { get => Flag("Indexed"); set => Flag("Indexed", value); }
        public string DefaultValue { get => (string)xml.Element("Default"); set => xml.SetElementValue("Default", value); }
        public SPList ParentList => owner.list;
    }

    public partial class SPFieldCollection : Bag<SPField>
    {
        internal SPWeb web;
        internal SPList list;

        public SPField this[Guid id] => One(field => field.Id == id);
        public SPField this[string title] => One(field => field.Title == title);
        public bool Contains(Guid id) => items.Any(field => field.Id == id);
        public bool ContainsField(string name) => items.Any(field => field.InternalName == name || field.Title == name);
        public SPField GetFieldByInternalName(string name) => One(field => field.InternalName == name);
    }

    public partial class SPFieldLink
    {
        internal string defaultValue;

        internal SPFieldLink() { }

        public Guid Id { get; internal set; }
        public string Name { get; internal set; }
        public string DisplayName { get; set; }
        public bool Required { get; set; }
        public bool Hidden { get; set; }
        public bool ReadOnly { get; set; }

        public string SchemaXml => Caml.Element("FieldRef", ("ID", Id.ToString("B")), ("Name", Name), ("DisplayName", DisplayName),
            ("Required", Required ? true : null), ("Hidden", Hidden ? true : null), ("ReadOnly", ReadOnly ? true : null))
            .With(Caml.Text("Default", defaultValue)).ToString(SaveOptions.DisableFormatting);
    }

    public partial class SPFieldLinkCollection : Bag<SPFieldLink>
    {
        public SPFieldLink this[Guid id] => items.FirstOrDefault(link => link.Id == id);
        public SPFieldLink this[string name] => items.FirstOrDefault(link => link.Name == name);
    }
}
