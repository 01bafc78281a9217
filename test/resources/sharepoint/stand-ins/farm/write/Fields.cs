using System;
using System.Collections.Generic;
using System.Linq;
using System.Xml.Linq;
using StandIn;

namespace Microsoft.SharePoint
{
    [Flags]
    public enum SPAddFieldOptions
    {
        Default = 0, AddToDefaultContentType = 1, AddToNoContentType = 2, AddToAllContentTypes = 4,
        AddFieldInternalNameHint = 8, AddFieldToDefaultView = 16, AddFieldCheckDisplayName = 32,
    }

    public class SPFieldTemplateUsage
    {
        public Guid WebID { get; internal set; }
        public Guid ListID { get; internal set; }
    }

    public partial class SPField
    {
        static readonly string[] TextTypes = { "Text", "Note", "Choice", "Number", "Currency", "DateTime" };

        public string SchemaXmlWithResourceTokens => SchemaXml;

        /// <summary>Setting SchemaXml saves at once.</summary>
        void Replace(string schemaXml)
        {
            var next = XElement.Parse(schemaXml);
            Farm.Refuse(Flag("Sealed"), "Cannot update a sealed field.");
            Farm.Refuse(new[] { "ID", "Name" }.Any(name => (string)next.Attribute(name) != Text(name)), "Cannot change a read-only attribute of the field.");
            xml = next;
            Saved.Save(this);
        }

        void Convert(string type)
        {
            Farm.Refuse(!TextTypes.Contains(type) || !TextTypes.Contains(TypeAsString), "Non-supported field type change.");
            xml.SetAttributeValue("Type", type);
        }

        public void Update()
        {
            Farm.Refuse(Flag("Sealed"), "Cannot update a sealed field.");
            Saved.Save(this);
        }

        public void Delete()
        {
            Farm.Refuse(Flag("Sealed") || FromBaseType, "You cannot delete a sealed column.");
            Farm.Refuse(Hidden || ReadOnlyField, "You cannot delete a hidden or read-only column.");
            Farm.Refuse(ParentList == null && owner.web.Downwards.SelectMany(web => web.contentTypes.items).Any(type => type.FieldLinks[Id] != null),
                "Site columns which are included in content types cannot be deleted. Remove all references to this site column prior to deleting it.");
            Farm.Removed(owner.items, this);
            foreach (var type in ParentList?.contentTypes.items ?? new())
                if (type.FieldLinks.items.RemoveAll(link => link.Id == Id) > 0) Saved.Save(type);
        }

        public ICollection<SPFieldTemplateUsage> ListsFieldUsedIn() => owner.web.Downwards.SelectMany(web => web.lists.items)
            .Where(list => list.fields.Contains(Id)).Select(list => new SPFieldTemplateUsage { WebID = list.web.ID, ListID = list.ID }).ToList();
    }

    public partial class SPFieldCollection
    {
        public string AddFieldAsXml(string strXml) => AddFieldAsXml(strXml, false, SPAddFieldOptions.Default);

        public string AddFieldAsXml(string schemaXml, bool addToDefaultView, SPAddFieldOptions op)
        {
            var field = new SPField { xml = XElement.Parse(schemaXml), owner = this };
            // Without the hint, a list makes the internal name from the display name.
            if (list != null && !op.HasFlag(SPAddFieldOptions.AddFieldInternalNameHint)) field.xml.SetAttributeValue("Name", field.Title.Replace(" ", "_x0020_"));
            Farm.Refuse(field.TypeAsString == "" || field.Title == "", "One or more field types are not installed properly.");
            Farm.Refuse((list == null ? web.AvailableFields : this).items.Any(other => other.Id == field.Id || other.InternalName == field.InternalName),
                $"A duplicate field name \"{field.InternalName}\" was found.");
            if (field.SourceId == "") field.xml.SetAttributeValue("SourceID", (list?.ID ?? web.ID).ToString("B"));
            if (list != null) field.xml.SetAttributeValue("ColName", $"nvarchar{Count}");
            Farm.Added(items, field);

            if (list != null && !op.HasFlag(SPAddFieldOptions.AddToNoContentType) && list.RootFolder.ContentTypeOrder.FirstOrDefault() is SPContentType first)
            {
                first.FieldLinks.Add(new(field));
                Saved.Save(first);
            }
            return field.InternalName;
        }
    }

    public partial class SPFieldLink
    {
        public SPFieldLink(SPField field) => (Id, Name, Required, Hidden) = (field.Id, field.InternalName, field.Required, field.Hidden);

        internal SPFieldLink Copy() => (SPFieldLink)MemberwiseClone();
    }

    public partial class SPFieldLinkCollection
    {
        public void Add(SPFieldLink fieldLink)
        {
            Farm.Refuse(this[fieldLink.Id] != null, $"A duplicate field name \"{fieldLink.Name}\" was found.");
            items.Add(fieldLink);
        }

        public void Delete(Guid id) => items.Remove(One(link => link.Id == id));

        public void Reorder(string[] internalNames)
        {
            var ordered = internalNames.Select(name => One(link => link.Name == name)).Union(items).ToList();
            items.Clear();
            items.AddRange(ordered);
        }
    }
}
