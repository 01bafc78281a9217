using System;
using System.Collections.Generic;
using System.Linq;
using System.Xml.Linq;
using StandIn;

namespace Microsoft.SharePoint
{
    public enum SPBaseType { GenericList = 0, DocumentLibrary = 1, DiscussionBoard = 3, Survey = 4, Issue = 5 }

    /// <summary>A few of them. A custom template's number has no name on a farm either.</summary>
    public enum SPListTemplateType
    {
        GenericList = 100, DocumentLibrary = 101, Announcements = 104, Events = 106, Tasks = 107, PictureLibrary = 109,
        ListTemplateCatalog = 114, XMLForm = 115, MasterPageCatalog = 116, WebPageLibrary = 119, DataConnectionLibrary = 130,
    }

    public partial class SPListTemplate
    {
        public string InternalName { get; internal set; }
        public string Name { get; internal set; }
        public Guid FeatureId { get; internal set; }
        public SPListTemplateType Type { get; internal set; }
    }

    public partial class SPListTemplateCollection : Bag<SPListTemplate> { }

    public partial class SPList
    {
        internal SPWeb web;
        /// <summary>Relative to the web.</summary>
        internal string url;
        internal string title = "";
        internal SPFieldCollection fields;
        internal SPContentTypeCollection contentTypes;
        internal SPViewCollection views;
        internal SPEventReceiverDefinitionCollection receivers = new();
        /// <summary>The order of the New menu, where it is not that of ContentTypes.</summary>
        internal IList<SPContentType> uniqueOrder;
        /// <summary>A library's items are its files instead.</summary>
        internal List<SPListItem> rows = new();

        internal SPList(SPWeb web, string url)
        {
            (this.web, this.url) = (web, url);
            fields = new() { web = web, list = this };
            contentTypes = new() { web = web, list = this };
            views = new() { list = this };
        }

        internal string FullUrl => Farm.Join(web.Url, url);

        public Guid ID { get; internal set; } = Guid.NewGuid();
        public SPWeb ParentWeb => web;
        public SPFolder RootFolder => web.GetFolder(url);
        public SPBaseType BaseType => this is SPDocumentLibrary ? SPBaseType.DocumentLibrary : SPBaseType.GenericList;
        public SPListTemplateType BaseTemplate { get; internal set; }
        public Guid TemplateFeatureId { get; internal set; }
        public string Title { get => Farm.Guard(FullUrl, title); set => title = value; }
        public string Description { get; set; } = "";
        public bool Hidden { get; set; }
        public bool OnQuickLaunch { get; set; }
        public bool EnableVersioning { get; set; }
        public bool EnableMinorVersions { get; set; }
        public int MajorVersionLimit { get; set; }
        public bool EnableModeration { get; set; }
        public bool ForceCheckout { get; set; }
        public bool EnableFolderCreation { get; set; }
        public bool EnableAttachments { get; set; }
        public bool ContentTypesEnabled { get; set; }
        public int ReadSecurity { get; set; } = 1;
        public int WriteSecurity { get; set; } = 1;
        public SPFieldCollection Fields => Farm.Guard(FullUrl, fields);
        public SPContentTypeCollection ContentTypes => Farm.Guard(FullUrl, contentTypes);
        public SPViewCollection Views => Farm.Guard(FullUrl, views);
        public SPView DefaultView => views.items.FirstOrDefault(view => view.DefaultView);
        public SPEventReceiverDefinitionCollection EventReceivers => Farm.Guard(FullUrl, receivers);

        /// <summary>Knows one kind of filter, In, and gives at most two items a page so that paging is needed.</summary>
        public SPListItemCollection GetItems(SPQuery query)
        {
            var all = this is SPDocumentLibrary ? web.files.Where(file => file.List == this && file.Item != null).Select(file => file.Item) : rows;
            if (!query.ViewAttributes.Contains("Recursive")) all = all.Where(item => item.File == null || Farm.Same(Farm.ParentOf(item.File.Url), url));
            foreach (var filter in XElement.Parse($"<Query>{query.Query}</Query>").Elements("Where").Elements())
            {
                if (filter.Name != "In") throw new NotSupportedException($"The stand-in has no {filter.Name}.");
                var name = (string)filter.Element("FieldRef").Attribute("Name");
                all = all.Where(item => filter.Element("Values").Elements("Value").Any(value => Farm.Same(value.Value, (string)item[name])));
            }
            var start = query.ListItemCollectionPosition?.next ?? 0;
            var size = query.RowLimit == 0 ? int.MaxValue : (int)Math.Min(query.RowLimit, 2);
            var rest = Farm.Guard(FullUrl, all).Skip(start).Select(item => item.InZone(query.DatesInUtc)).ToList();
            return new() { items = rest.Take(size).ToList(), ListItemCollectionPosition = rest.Count > size ? new() { next = start + size } : null };
        }
    }

    public partial class SPDocumentLibrary : SPList
    {
        internal SPDocumentLibrary(SPWeb web, string url) : base(web, url) { }

        public bool IsCatalog => url.StartsWith("_catalogs/");
    }

    public partial class SPListCollection : Bag<SPList>
    {
        internal SPWeb web;

        public SPList this[Guid id] => One(list => list.ID == id);
        public SPList this[string title] => One(list => Farm.Same(list.title, title));
        public SPList TryGetList(string title) => items.FirstOrDefault(list => Farm.Same(list.title, title));
    }

    public partial class SPQuery
    {
        public string Query { get; set; } = "";
        public string ViewAttributes { get; set; } = "";
        public uint RowLimit { get; set; }
        public bool DatesInUtc { get; set; }
        public SPListItemCollectionPosition ListItemCollectionPosition { get; set; }
    }

    public partial class SPListItemCollectionPosition
    {
        internal int next;
    }

    public partial class SPListItem
    {
        /// <summary>Times are in UTC here.</summary>
        internal Dictionary<string, object> values = new();
        bool inUtc;

        internal SPListItem InZone(bool utc) => new() { values = values, File = File, inUtc = utc };

        public SPFile File { get; internal set; }

        /// <summary>The webs' time zone is five hours behind UTC, and a time does not say which it is in.</summary>
        public object this[string name]
        {
            get => !values.TryGetValue(name, out var value) ? throw new ArgumentException("Value does not fall within the expected range.")
                : value is DateTime time ? DateTime.SpecifyKind(time.AddHours(inUtc ? 0 : -5), DateTimeKind.Unspecified) : value;
            set => values[name] = value;
        }
    }

    public partial class SPListItemCollection : Bag<SPListItem>
    {
        public SPListItemCollectionPosition ListItemCollectionPosition { get; internal set; }
    }
}
