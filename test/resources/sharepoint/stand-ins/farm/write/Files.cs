using System;
using System.Collections.Generic;
using System.Linq;
using StandIn;

namespace Microsoft.SharePoint
{
    public enum SPFileLevel : byte { Published = 1, Draft = 2, Checkout = 255 }

    public partial class SPWeb
    {
        /// <summary>Those that were made as such, and so exist while they are empty.</summary>
        internal List<string> folders = new();
    }

    public partial class SPFolder
    {
        public void Update()
        {
            if (List.uniqueOrder?.Any(type => type.Hidden || type.Id.Parent.ToString() == "0x0120" || type.list != List) == true)
                throw new ArgumentOutOfRangeException("value", "A content type cannot be in the New menu.");
            Saved.Save(List.contentTypes);
        }
    }

    public partial class SPFolderCollection
    {
        public SPFolder Add(string url)
        {
            Farm.Refuse(!folder.Exists, $"Cannot create folder \"{url}\".");
            var added = folder.web.GetFolder(Farm.Join(folder.ServerRelativeUrl, url));
            folder.web.folders.Add(added.Url);
            return added;
        }
    }

    public partial class SPFileCollection
    {
        /// <summary>Where a library asks for it, a new file is checked out, a draft, or waits for approval.</summary>
        public SPFile Add(string urlOfFile, byte[] file, bool overwrite)
        {
            var added = folder.web.GetFile(urlOfFile);
            Farm.Refuse(!added.ParentFolder.Exists, "The folder does not exist.");
            Farm.Refuse(added.Exists && !overwrite, $"A file with the name {added.Url} already exists.");
            Builder.PutFile(folder.web, urlOfFile, file);
            added = folder.web.GetFile(urlOfFile);
            if (added.RequiresCheckout) added.CheckOut();
            added.SaveBinary(file);
            return added;
        }
    }

    public partial class SPFile
    {
        public enum SPCheckOutType { Online, Offline, None }

        bool isDraft, isPending;
        byte[] checkedOutContent;

        /// <summary>The library whose rules apply. They do not to its forms.</summary>
        SPList Rules => List != null && Item != null ? List : null;

        public SPDocumentLibrary DocumentLibrary => (SPDocumentLibrary)List;
        public SPCheckOutType CheckOutType => checkedOutContent == null ? SPCheckOutType.None : SPCheckOutType.Online;
        public SPFileLevel Level => checkedOutContent != null ? SPFileLevel.Checkout : isDraft || isPending ? SPFileLevel.Draft : SPFileLevel.Published;
        public bool RequiresCheckout => Rules?.ForceCheckout ?? false;

        internal void Edited()
        {
            Farm.Refuse(RequiresCheckout && checkedOutContent == null, $"The file \"{Url}\" is not checked out. You must first check out this document before making changes.");
            (isDraft, isPending) = (Rules?.EnableMinorVersions ?? false, Rules?.EnableModeration ?? false);
            Farm.Writes++;
        }

        public void SaveBinary(byte[] file)
        {
            Edited();
            content = file;
        }

        public void Update()
        {
            Edited();
            Saved.Save(Properties);
        }

        public void SetProperty(object key, object value) => Properties[key] = value;
        public void DeleteProperty(object key) => Properties.Remove(key);

        public void CheckOut()
        {
            Farm.Refuse(checkedOutContent != null, $"The file \"{Url}\" is checked out for editing.");
            checkedOutContent = content;
        }

        public void CheckIn(string comment)
        {
            Farm.Refuse(checkedOutContent == null, $"The file \"{Url}\" is not checked out.");
            checkedOutContent = null;
        }

        public void UndoCheckOut()
        {
            var before = checkedOutContent;
            CheckIn("");
            content = before;
        }

        public void Publish(string comment)
        {
            Farm.Refuse(Rules?.EnableMinorVersions != true || checkedOutContent != null, "You can only publish, unpublish documents in a minor version enabled list.");
            isDraft = false;
        }

        public void Approve(string comment)
        {
            Farm.Refuse(Rules?.EnableModeration != true || checkedOutContent != null, "You can only approve documents in a moderated list.");
            isPending = false;
        }

        public void Delete()
        {
            Farm.Removed(web.files, this);
            if (List?.BaseTemplate == SPListTemplateType.ListTemplateCatalog) web.Site.savedTemplates.items.Remove(SavedTemplate);
        }

        public Guid Recycle()
        {
            Farm.Refuse(Rules == null, "The object specified does not belong to a list.");
            Delete();
            Farm.Recycled.Add(FullUrl);
            return Guid.NewGuid();
        }

        internal SPListTemplate SavedTemplate => web.Site.savedTemplates.items.FirstOrDefault(template => Farm.Same(template.InternalName, Name));
    }

    public partial class SPListItem
    {
        /// <summary>Only for an item of the list template gallery.</summary>
        public void Update()
        {
            File.Edited();
            File.SavedTemplate.Name = (string)this["TemplateTitle"];
        }
    }
}
