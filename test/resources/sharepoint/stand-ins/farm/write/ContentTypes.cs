using System;
using System.Collections.Generic;
using System.Linq;
using System.Xml;
using StandIn;

namespace Microsoft.SharePoint
{
    public partial class SPContentType
    {
        public SPContentType(SPContentType parentContentType, SPContentTypeCollection collection, string name)
            : this(new SPContentTypeId($"{parentContentType.Id}00{Guid.NewGuid():N}"), collection, name) { }

        public SPContentType(SPContentTypeId contentTypeId, SPContentTypeCollection contentTypes, string name) : this()
        {
            (web, list, Id, Name) = (contentTypes.web, contentTypes.list, contentTypeId, name);
            var parent = Parent ?? throw new SPException("The parent content type specified by content type identifier does not exist.");
            (Group, Description, DocumentTemplate) = (list == null ? "Custom Content Types" : parent.Group, parent.Description, parent.DocumentTemplate);
            FieldLinks.items.AddRange(parent.FieldLinks.items.Select(link => link.Copy()));
            XmlDocuments.items.AddRange(parent.XmlDocuments.items);
            EventReceivers.items.AddRange(parent.EventReceivers.items.Select(receiver => receiver.CopyFor(EventReceivers)));
        }

        internal IEnumerable<SPContentType> Descendants => web.Downwards
            .SelectMany(below => below.contentTypes.items.Concat(below.lists.items.SelectMany(one => one.contentTypes.items)))
            .Where(type => type != this && type.Id.IsChildOf(Id));

        public void Update() => Update(false, true);

        public void Update(bool updateChildren, bool throwOnSealedOrReadOnly)
        {
            Farm.Refuse(ReadOnly, $"The content type \"{Name}\" at \"{web.ServerRelativeUrl}\" is read only.");
            Farm.Refuse(Sealed, $"The content type \"{Name}\" at \"{web.ServerRelativeUrl}\" is sealed.");
            Farm.Refuse(updateChildren && throwOnSealedOrReadOnly && Descendants.Any(child => child.Sealed || child.ReadOnly), "A child content type is sealed or read only.");
            Save(updateChildren, child => !child.Sealed && !child.ReadOnly);
        }

        public void UpdateIncludingSealedAndReadOnly(bool updateChildren) => Save(updateChildren, _ => true);

        public void Delete()
        {
            Farm.Refuse(ReadOnly || Sealed, $"The content type \"{Name}\" is read only or sealed.");
            Farm.Refuse(list == null && Descendants.Any(), "Another site or list is still using this content type.");
            Farm.Refuse(list?.contentTypes.items.Count == 1, "The last content type on a list cannot be deleted.");
            Farm.Removed((list?.contentTypes ?? web.contentTypes).items, this);
        }

        void Save(bool updateChildren, Func<SPContentType, bool> takesChanges)
        {
            Farm.Refuse(updateChildren && list != null, "The content type has no children.");
            if (updateChildren)
            {
                var (now, redo) = (new Parts(this), Saved.Restorer(this));
                Saved.Restore(this);
                var before = new Parts(this);
                redo();
                foreach (var child in Descendants.Where(takesChanges))
                {
                    now.PushDown(before, child);
                    child.Save(false, takesChanges);
                }
            }
            AddColumnsToList();
            Saved.Save(this);
        }

        /// <summary>A list gets the site columns that its content types link to.</summary>
        internal void AddColumnsToList()
        {
            foreach (var link in FieldLinks.items.Where(link => list != null && !list.fields.Contains(link.Id)))
                list.fields.AddFieldAsXml(web.AvailableFields[link.Id].SchemaXml, false, SPAddFieldOptions.AddFieldInternalNameHint | SPAddFieldOptions.AddToNoContentType);
        }

        /// <summary>What a push-down carries. Only what changed since the last save goes down.</summary>
        class Parts(SPContentType type)
        {
            readonly string template = type.DocumentTemplate;
            readonly List<SPFieldLink> links = type.FieldLinks.items.Select(link => link.Copy()).ToList();
            readonly List<string> documents = type.XmlDocuments.items.ToList();
            readonly List<SPEventReceiverDefinition> receivers = type.EventReceivers.items.Select(one => one.CopyFor(null)).ToList();

            internal void PushDown(Parts before, SPContentType child)
            {
                if (template != before.template) child.DocumentTemplate = template;
                Apply(before.links, links, child.FieldLinks.items, link => link.Name, link => link.SchemaXml, link => link.Copy());
                Apply(before.documents, documents, child.XmlDocuments.items, SPXmlDocumentCollection.NamespaceOf, xml => xml, xml => xml);
                Apply(before.receivers, receivers, child.EventReceivers.items, one => $"{one.Type} {one.Class}", one => Caml.Receiver(one).ToString(), one => one.CopyFor(child.EventReceivers));
            }

            static void Apply<T>(List<T> before, List<T> after, List<T> target, Func<T, string> key, Func<T, string> print, Func<T, T> copy)
            {
                target.RemoveAll(item => before.Select(key).Except(after.Select(key)).Contains(key(item)));
                foreach (var item in after.ExceptBy(before.Select(print), print))
                {
                    var at = target.FindIndex(other => key(other) == key(item));
                    if (at < 0) target.Add(copy(item));
                    else target[at] = copy(item);
                }
            }
        }
    }

    public partial class SPContentTypeCollection
    {
        /// <summary>A list that is given a site content type gets a child of it.</summary>
        public SPContentType Add(SPContentType contentType)
        {
            var type = contentType.list == list ? contentType : new SPContentType(contentType, this, contentType.Name);
            var rivals = list == null ? web.AvailableContentTypes : this;
            Farm.Refuse(rivals[type.Name] != null || rivals[type.Id] != null, $"A duplicate content type \"{type.Name}\" was found.");
            Farm.Refuse(list?.IsContentTypeAllowed(type) == false, "The content type is not allowed on this list.");
            type.AddColumnsToList();
            return Farm.Added(items, type);
        }
    }

    public partial class SPXmlDocumentCollection
    {
        public void Add(XmlDocument document)
        {
            Farm.Refuse(this[document.DocumentElement.NamespaceURI] != null, "An item with the same key has already been added.");
            items.Add(document.OuterXml);
        }

        public void Delete(string namespaceUri) => items.RemoveAll(xml => NamespaceOf(xml) == namespaceUri);
    }

    public class SPContentTypeUsage
    {
        public SPContentTypeId Id { get; internal set; }
        public bool IsUrlToList { get; internal set; }
        /// <summary>Relative to the server.</summary>
        public string Url { get; internal set; }

        public static IList<SPContentTypeUsage> GetUsages(SPContentType contentType) => contentType.Descendants.Select(type =>
            new SPContentTypeUsage { Id = type.Id, IsUrlToList = type.list != null, Url = type.list?.RootFolder.ServerRelativeUrl ?? type.web.ServerRelativeUrl }).ToList();
    }

    public partial class SPEventReceiverDefinition
    {
        internal SPEventReceiverDefinition CopyFor(SPEventReceiverDefinitionCollection collection)
        {
            var copy = (SPEventReceiverDefinition)MemberwiseClone();
            (copy.owner, copy.Id) = (collection, Guid.NewGuid());
            return copy;
        }

        /// <summary>That of a content type lasts only if the type is updated too.</summary>
        public void Update()
        {
            Farm.Refuse(Url == null && (Assembly == null || Class == null), "An event receiver needs an assembly and a class.");
            Farm.Refuse((int)Type < 10000 && Synchronization == SPEventReceiverSynchronization.Asynchronous, "A before event cannot be asynchronous.");
            if (!owner.items.Contains(this)) owner.items.Add(this);
            Saved.Save(this);
        }

        public void Delete() => Farm.Removed(owner.items, this);
    }

    public partial class SPEventReceiverDefinitionCollection
    {
        public SPEventReceiverDefinition Add() => new() { owner = this };
    }
}
