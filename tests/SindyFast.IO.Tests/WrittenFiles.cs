namespace SindyFast.IO.Tests;

/// <summary>Small tables as NumPy, SciPy and openpyxl save them, written once for all tests.</summary>
public sealed class WrittenFiles : IDisposable
{
    private const string Script = """
        import datetime, gzip, numpy as np, openpyxl, re, scipy.io, scipy.sparse, time, zipfile

        # The files hold no trace of the present time, so that the fuzzer makes the same inputs in every run.
        time.time, time.asctime = lambda: 1.7e9, lambda: 'Mon Jan  1 00:00:00 2024'

        t = np.arange(200) * 0.05
        x, y = np.exp(-t / 10) * np.cos(2 * t), np.exp(-t / 10) * np.sin(2 * t)
        x, y, t = x.round(12), y.round(12), t.round(12)
        table, states = np.c_[t, x, y], np.c_[x, y]
        named = dict(t=t, x=x, y=y)
        np.savetxt('table.csv', table, delimiter=',', header='t,x,y', comments='')
        np.savetxt('table.txt.gz', table, header='t x y')
        np.save('table.npy', table)
        np.save('fortran.npy', np.asfortranarray(table))
        np.save('wide.npy', table.T.copy())
        records = np.zeros(200, np.dtype([('t', '>f8'), ('tag', 'U3'), ('x', 'f8'), ('y', 'f8')], align=True))
        records['t'], records['x'], records['y'] = t, x, y
        np.save('records.npy', records)
        for version in 2, 3:
            with open(f'version{version}.npy', 'wb') as file:
                np.lib.format.write_array(file, table, (version, 0))
        with gzip.open('table.npy.gz', 'wb') as file:
            file.write(open('table.npy', 'rb').read())
        np.savez('table.npz', **named, dt=0.05, about='text', junk=np.array([{}], object))
        np.savez_compressed('packed.npz', t=t, X=states.T)
        np.savez('two.npz', t=t, X=states, Xdot=-states)
        others = dict(dt=0.05, about='text', cell=np.array([1, 'a'], object), sparse=scipy.sparse.eye(2))
        scipy.io.savemat('table.mat', dict(named, **others))
        scipy.io.savemat('packed.mat', dict(t=t, X=states), do_compression=True, oned_as='column')
        scipy.io.savemat('struct.mat', dict(run=named))
        scipy.io.savemat('four.mat', dict(named, about='text', z=1j), format='4')

        small = np.array([[0, 1], [2, 100], [3, 5]])
        for code in 'i1 u1 <i2 >i2 >u2 <i4 >i4 <u4 <i8 >i8 >u8 <f2 >f2 <f4 >f4 >f8'.split():
            signed = small if 'u' in code else -small
            name = code.replace('<', 'little-').replace('>', 'big-')
            np.save(f'{name}.npy', signed.astype(code))
            if 'f2' not in code:
                scipy.io.savemat(f'{name}.mat', dict(a=signed.astype(code)))
        runs = np.arange(24.0).reshape(3, 4, 2)
        np.save('runs.npy', runs)
        scipy.io.savemat('runs.mat', dict(runs=runs))
        long = np.arange(150000.0).reshape(-1, 3)
        np.save('long.npy', long)
        np.save('long-fortran.npy', np.asfortranarray(long))
        np.save('gap.npy', [1, 2, 3, np.nan, 5, 6, 7])
        np.save('infinite.npy', [1, np.inf])
        np.save('pickled.npy', np.array([{}, 1], object))
        np.save('complex.npy', [1j, 2])
        np.save('nothing.npy', np.zeros((0, 3)))

        def workbook(name, **sheets):
            book = openpyxl.Workbook()
            book.remove(book.active)
            for title, rows in sheets.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            book.save(name)
            with zipfile.ZipFile(name) as saved:
                parts = {part: saved.read(part) for part in saved.namelist()}
            parts['docProps/core.xml'] = re.sub(rb'>20[-0-9T:]+Z<', b'>2024-01-01T00:00:00Z<', parts['docProps/core.xml'])
            with zipfile.ZipFile(name, 'w') as saved:
                for part, content in parts.items():
                    saved.writestr(zipfile.ZipInfo(part), content, zipfile.ZIP_DEFLATED)

        rows = [['t', 'x', 'y']] + table.tolist()
        workbook('table.xlsx', Data=rows)
        dressed = [['My "run"'], [], [None, 't', 'x', 'y'], [None, 's', 'm', 'm']] + [[None] + row for row in rows[1:]]
        workbook('dressed.xlsx', Notes=[['Made in', 2024]], Data=dressed)
        workbook('two.xlsx', Other=[['t', 'a']] + small.tolist(), Data=rows)
        midnight = datetime.datetime(2024, 1, 1)
        dated = [[midnight + datetime.timedelta(seconds=s), s] for s in (0, 1.5, 3)]
        workbook('dates.xlsx', Data=[['when', 'x']] + dated)
        workbook('years.xlsx', Data=[['when', 'x']] + [[datetime.date(year, 1, 1), 1] for year in (1900, 1901, 1902)])
        workbook('thousand.xlsx', Data=[['t', 'x'], [0, 987], [1, 1.012]])
        book = openpyxl.Workbook()
        book.active.append(['when', 'x'])
        for days in 0.75, 1, 1.25:
            book.active.append([days, 1])
            book.active.cell(book.active.max_row, 1).number_format = 'hh:mm:ss'
        book.save('clock.xlsx')
        workbook('word.xlsx', Data=[['t', 'x'], [0, 1], [], [1, 'oops'], [2, 3]])
        """;

    private readonly ScratchFolder folder = new();
    private readonly Lock turn = new();
    private bool written;

    public string PathOf(string name)
    {
        lock (turn)
        {
            if (!written)
                Python.Run(folder.Root, Script, "numpy", "scipy", "openpyxl");
            written = true;
        }

        return folder.PathOf(name);
    }

    public void Dispose() => folder.Dispose();
}
