using System.Globalization;
using System.Runtime.InteropServices;

namespace MatchingGrpc.Actors.Storage;

/// <summary>
/// An empty file beside the SQLite store, whose name says how far the store had come. It is only ever renamed, so no
/// crash can tear it, and its time of birth tells it from any copy.
/// </summary>
internal sealed class CommitMark
{
    private const string Prefix = "matching.mark.";

    private readonly string _folder;

    private CommitMark(string folder, long commits) => (_folder, Commits) = (folder, commits);

    public long Commits { get; private set; }

    /// <summary>The same for as long as this file is only renamed, and another for a copy of it.</summary>
    public string Identity => OperatingSystem.IsLinux() && LinuxBirth() is string birth
        ? birth
        : $"{File.GetCreationTimeUtc(FilePath).Ticks}";

    private string FilePath => PathOf(Commits);

    /// <summary>The marks of a folder, lowest first. There are several if a backup was copied over it.</summary>
    public static List<CommitMark> FindAll(string folder) =>
    [
        .. from path in Directory.EnumerateFiles(folder, Prefix + "*")
           let name = Path.GetFileName(path)
           let commits = long.TryParse(Path.GetExtension(name).TrimStart('.'), out long number) ? number : -1
           where name == NameOf(commits)
           orderby commits
           select new CommitMark(folder, commits),
    ];

    public static CommitMark Create(string folder)
    {
        var mark = new CommitMark(folder, 0);
        mark.Sync(FileMode.CreateNew);
        return mark;
    }

    public void RaiseTo(long commits)
    {
        if (commits > Commits)
        {
            File.Move(FilePath, PathOf(commits), overwrite: true);
            Commits = commits;
            Sync(FileMode.Open);
        }
    }

    public void Delete() => File.Delete(FilePath);

    private static string NameOf(long commits) => Prefix + commits.ToString(CultureInfo.InvariantCulture);

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int StatX(int folder, byte[] path, int flags, uint wanted, byte[] result);

    /// <summary>.NET has no time of birth on Linux, and gives that of the last change, which a copy may keep.</summary>
    private string? LinuxBirth()
    {
        const int WorkingFolder = -100, InodeAt = 32, BirthAt = 80, ModifiedAt = 112, TimeBytes = 12;
        const uint Modified = 0x40, Inode = 0x100, Birth = 0x800;
        byte[] path = System.Text.Encoding.UTF8.GetBytes(FilePath + '\0');
        byte[] result = new byte[256];
        try
        {
            return StatX(WorkingFolder, path, 0, Modified | Inode | Birth, result) != 0 ? null
                : (BitConverter.ToUInt32(result) & Birth) != 0 ? Convert.ToHexString(result, BirthAt, TimeBytes)
                : $"{BitConverter.ToUInt64(result, InodeAt)}/{Convert.ToHexString(result, ModifiedAt, TimeBytes)}";
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    private string PathOf(long commits) => Path.Combine(_folder, NameOf(commits));

    private void Sync(FileMode mode)
    {
        using var file = new FileStream(FilePath, mode, FileAccess.Write, FileShare.ReadWrite);
        file.Flush(flushToDisk: true);
    }
}
