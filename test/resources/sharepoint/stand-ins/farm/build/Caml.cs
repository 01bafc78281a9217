using System;
using System.Collections.Generic;
using System.Linq;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Microsoft.SharePoint;

namespace StandIn
{
    /// <summary>Writes parts of a dump as the XML in which SharePoint keeps them.</summary>
    static class Caml
    {
        internal static XElement Element(XName name, params (string name, object value)[] attributes) =>
            new(name, attributes.Where(one => one.value != null).Select(one => new XAttribute(one.name, one.value is bool flag ? (flag ? "TRUE" : "FALSE") : one.value)));

        internal static XElement Text(XName name, object text) => text == null ? null : new XElement(name, text.ToString());
        internal static IEnumerable<XElement> Parse(string xml) => XElement.Parse($"<x>{xml}</x>").Elements();
        internal static string Braced(string id) => id == null ? null : Guid.Parse(id).ToString("B").ToUpperInvariant();

        internal static XElement With(this XElement element, params object[] children)
        {
            element.Add(children);
            return element;
        }

        internal static XElement Field(JsonNode field) =>
            Element("Field", ("ID", field.Id(field.Text("name")).ToString("B")), ("Name", field.Text("name")), ("DisplayName", field.Text("title")),
                ("Type", field.Text("type")), ("Group", field.Text("group")), ("Description", field.Text("description")), ("Required", field.Flag("required")),
                ("Hidden", field.Flag("hidden")), ("ReadOnly", field.Flag("readOnly")), ("Indexed", field.Flag("indexed")))
            .With(field.Pairs("attributes").Select(pair => new XAttribute(pair.key, pair.value)),
                Text("Default", field.Text("defaultValue")), Text("Formula", field.Text("formula")),
                field["choices"] == null ? null : new XElement("CHOICES", field.Texts("choices").Select(choice => Text("CHOICE", choice))),
                Parse(field.Text("innerXml")));

        internal static XElement Receiver(SPEventReceiverDefinition receiver) =>
            new("Receiver", Text("Name", receiver.Name), Text("Synchronization", receiver.Synchronization), Text("Type", (int)receiver.Type),
                Text("SequenceNumber", receiver.SequenceNumber), Text("Url", receiver.Url), Text("Assembly", receiver.Assembly), Text("Class", receiver.Class));

        internal static string Query(JsonNode view)
        {
            var columns = view.Texts("groupBy").Select(name => Element("FieldRef", ("Name", name), ("Ascending", view.Texts("groupDescending").Contains(name) ? false : null)));
            var grouping = Element("GroupBy", ("Collapse", view.Flag("collapse")), ("GroupLimit", view.Number("groupLimit"))).With(columns);
            return (grouping.HasElements ? grouping.ToString(SaveOptions.DisableFormatting) : "") + view.Text("query");
        }
    }
}
