package osdir

import (
	"os"
	"syscall"
)

func identityOf(folder *os.File) (Identity, error) {
	var info syscall.ByHandleFileInformation
	err := syscall.GetFileInformationByHandle(syscall.Handle(folder.Fd()), &info)
	index := uint64(info.FileIndexHigh)<<32 | uint64(info.FileIndexLow)
	return Identity{Inode: index, Born: info.CreationTime.Nanoseconds()}, err
}
