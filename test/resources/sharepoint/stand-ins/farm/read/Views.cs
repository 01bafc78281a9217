using System;
using System.Linq;
using StandIn;

namespace Microsoft.SharePoint
{
    public enum SPViewScope { Default, Recursive, RecursiveAll, FilesOnly }

    public partial class SPView
    {
        internal SPList list;

        internal SPView() { }

        public Guid ID { get; internal set; } = Guid.NewGuid();
        public SPList ParentList => list;
        public string Title { get; set; } = "";
        /// <summary>Relative to the web. That of a web part's copy is the web part's page.</summary>
        public string Url { get; internal set; }
        public string ServerRelativeUrl => Farm.Join(list.web.ServerRelativeUrl, Url);
        public string Type { get; internal set; } = "HTML";
        public string BaseViewID { get; internal set; } = "1";
        public bool DefaultView { get; set; }
        public bool Hidden { get; set; }
        public bool PersonalView { get; internal set; }
        public SPViewFieldCollection ViewFields { get; } = new();
        /// <summary>The CAML inside Query, with any GroupBy.</summary>
        public string Query { get; set; } = "";
        public uint RowLimit { get; set; } = 30;
        public bool Paged { get; set; }
        public SPViewScope Scope { get; set; }
        public string ToolbarType { get; internal set; } = "Standard";
        /// <summary>The CAML inside Toolbar.</summary>
        public string Toolbar { get; set; }
    }

    public partial class SPViewFieldCollection : Bag<string> { }

    public partial class SPViewCollection : Bag<SPView>
    {
        internal SPList list;

        public SPView this[Guid id] => One(view => view.ID == id);
        public SPView this[string title] => One(view => Farm.Same(view.Title, title));
    }
}
