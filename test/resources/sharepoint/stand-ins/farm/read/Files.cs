using System;
using System.Collections;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Web.UI.WebControls.WebParts;
using Microsoft.SharePoint.WebPartPages;
using StandIn;

namespace Microsoft.SharePoint
{
    public partial class SPFile
    {
        internal SPWeb web;
        internal byte[] content;
        internal SPLimitedWebPartCollection webParts = new();
        /// <summary>A Ghostable file lies in a library without being an item of it.</summary>
        internal bool isItem = true;
        SPListItem item;

        internal SPFile() { }

        internal SPList List => web.lists.items.FirstOrDefault(list => list is SPDocumentLibrary && Farm.Within(Url, list.url));
        internal string FullUrl => Farm.Join(web.Url, Url);

        /// <summary>Relative to the web.</summary>
        public string Url { get; internal set; }
        public string ServerRelativeUrl => Farm.Join(web.ServerRelativeUrl, Url);
        public string Name => Farm.LeafOf(Url);
        public SPWeb Web => web;
        public bool Exists => web.files.Contains(this);
        public long Length => content.Length;
        public Hashtable Properties { get; } = new();
        public SPFolder ParentFolder => web.GetFolder(Farm.ParentOf(Url));
        public bool InDocumentLibrary => List != null;

        public SPListItem Item =>
            List == null ? throw new SPException("The object specified does not belong to a list.")
            : !isItem || Farm.Within(Url, List.url + "/Forms") ? null
            : item ??= new() { File = this, values = { ["File_x0020_Type"] = Path.GetExtension(Url).TrimStart('.') } };

        public byte[] OpenBinary() => Exists ? (byte[])Farm.Guard(FullUrl, content).Clone() : throw new SPException($"Cannot open file \"{Url}\".");

        public SPLimitedWebPartManager GetLimitedWebPartManager(PersonalizationScope scope)
        {
            if (!Farm.Guard(FullUrl, Exists)) throw new SPException($"The file {FullUrl} does not exist.");
            // A manager opens a web of its own, which disposing the manager does not close.
            return (SPLimitedWebPartManager)new SPLimitedWebPartManager { file = this, Web = (SPWeb)web.Opened() }.Opened();
        }
    }

    public partial class SPFileCollection : Bag<SPFile>
    {
        internal SPFolder folder;
    }

    public partial class SPFolder
    {
        internal SPWeb web;

        internal SPFolder() { }

        internal SPList List => web.lists.items.FirstOrDefault(list => Farm.Within(Url, list.url));

        IEnumerable<string> Below => web.files.Select(file => Farm.ParentOf(file.Url)).Concat(web.lists.items.Select(list => list.url)).Concat(web.folders)
            .Where(url => Url == "" || Farm.Within(url, Url)).Select(url => url.Substring(Url.Length).TrimStart('/'));

        /// <summary>Relative to the web.</summary>
        public string Url { get; internal set; }
        public string ServerRelativeUrl => Farm.Join(web.ServerRelativeUrl, Url);
        public string Name => Farm.LeafOf(Url);
        public SPWeb ParentWeb => web;
        public bool Exists => Url == "" || Below.Any();
        public Guid ParentListId => List?.ID ?? Guid.Empty;
        public SPFileCollection Files => new() { folder = this, items = web.files.Where(file => Farm.Same(Farm.ParentOf(file.Url), Url)).ToList() };

        public SPFolderCollection SubFolders => new()
        {
            folder = this,
            items = Below.Where(url => url != "").Select(url => url.Split('/')[0]).Distinct().Select(name => web.GetFolder(Url == "" ? name : $"{Url}/{name}")).ToList(),
        };

        /// <summary>The types in the New menu. Folder is never among them.</summary>
        public IList<SPContentType> ContentTypeOrder =>
            (List.uniqueOrder ?? List.contentTypes.items).Where(type => type.Id.Parent.ToString() != "0x0120" && List.contentTypes.items.Contains(type)).ToList();

        public IList<SPContentType> UniqueContentTypeOrder { get => List.uniqueOrder; set => List.uniqueOrder = value; }
    }

    public partial class SPFolderCollection : Bag<SPFolder>
    {
        internal SPFolder folder;
    }
}
