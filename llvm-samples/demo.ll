; ModuleID = 'demo.c'
source_filename = "demo.c"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

%struct.node = type { ptr }

; Function Attrs: nounwind uwtable
define dso_local void @bubble_sort(ptr noundef %a, i32 noundef %n) #0 !dbg !13 {
entry:
  %a.addr = alloca ptr, align 8
  %n.addr = alloca i32, align 4
  %i = alloca i32, align 4
  %cleanup.dest.slot = alloca i32, align 4
  %j = alloca i32, align 4
  %larger = alloca i32, align 4
  store ptr %a, ptr %a.addr, align 8, !tbaa !30
    #dbg_declare(ptr %a.addr, !19, !DIExpression(), !33)
  store i32 %n, ptr %n.addr, align 4, !tbaa !9
    #dbg_declare(ptr %n.addr, !20, !DIExpression(), !34)
  call void @llvm.lifetime.start.p0(ptr %i) #2, !dbg !35
    #dbg_declare(ptr %i, !21, !DIExpression(), !36)
  store i32 0, ptr %i, align 4, !dbg !37, !tbaa !9
  br label %for.cond, !dbg !35

for.cond:                                         ; preds = %for.inc20, %entry
  %0 = load i32, ptr %i, align 4, !dbg !38, !tbaa !9
  %1 = load i32, ptr %n.addr, align 4, !dbg !39, !tbaa !9
  %sub = sub nsw i32 %1, 1, !dbg !40
  %cmp = icmp slt i32 %0, %sub, !dbg !41
  br i1 %cmp, label %for.body, label %for.cond.cleanup, !dbg !42

for.cond.cleanup:                                 ; preds = %for.cond
  store i32 2, ptr %cleanup.dest.slot, align 4
  call void @llvm.lifetime.end.p0(ptr %i) #2, !dbg !43
  br label %for.end22

for.body:                                         ; preds = %for.cond
  call void @llvm.lifetime.start.p0(ptr %j) #2, !dbg !44
    #dbg_declare(ptr %j, !23, !DIExpression(), !45)
  store i32 0, ptr %j, align 4, !dbg !46, !tbaa !9
  br label %for.cond1, !dbg !44

for.cond1:                                        ; preds = %for.inc, %for.body
  %2 = load i32, ptr %j, align 4, !dbg !47, !tbaa !9
  %3 = load i32, ptr %n.addr, align 4, !dbg !48, !tbaa !9
  %4 = load i32, ptr %i, align 4, !dbg !49, !tbaa !9
  %sub2 = sub nsw i32 %3, %4, !dbg !50
  %sub3 = sub nsw i32 %sub2, 1, !dbg !51
  %cmp4 = icmp slt i32 %2, %sub3, !dbg !52
  br i1 %cmp4, label %for.body6, label %for.cond.cleanup5, !dbg !53

for.cond.cleanup5:                                ; preds = %for.cond1
  store i32 5, ptr %cleanup.dest.slot, align 4
  call void @llvm.lifetime.end.p0(ptr %j) #2, !dbg !54
  br label %for.end

for.body6:                                        ; preds = %for.cond1
  %5 = load ptr, ptr %a.addr, align 8, !dbg !55, !tbaa !30
  %6 = load i32, ptr %j, align 4, !dbg !56, !tbaa !9
  %idxprom = sext i32 %6 to i64, !dbg !55
  %arrayidx = getelementptr inbounds i32, ptr %5, i64 %idxprom, !dbg !55
  %7 = load i32, ptr %arrayidx, align 4, !dbg !55, !tbaa !9
  %8 = load ptr, ptr %a.addr, align 8, !dbg !57, !tbaa !30
  %9 = load i32, ptr %j, align 4, !dbg !58, !tbaa !9
  %add = add nsw i32 %9, 1, !dbg !59
  %idxprom7 = sext i32 %add to i64, !dbg !57
  %arrayidx8 = getelementptr inbounds i32, ptr %8, i64 %idxprom7, !dbg !57
  %10 = load i32, ptr %arrayidx8, align 4, !dbg !57, !tbaa !9
  %cmp9 = icmp sgt i32 %7, %10, !dbg !60
  br i1 %cmp9, label %if.then, label %if.end, !dbg !61

if.then:                                          ; preds = %for.body6
  call void @llvm.lifetime.start.p0(ptr %larger) #2, !dbg !62
    #dbg_declare(ptr %larger, !26, !DIExpression(), !63)
  %11 = load ptr, ptr %a.addr, align 8, !dbg !64, !tbaa !30
  %12 = load i32, ptr %j, align 4, !dbg !65, !tbaa !9
  %idxprom10 = sext i32 %12 to i64, !dbg !64
  %arrayidx11 = getelementptr inbounds i32, ptr %11, i64 %idxprom10, !dbg !64
  %13 = load i32, ptr %arrayidx11, align 4, !dbg !66, !tbaa !9
  store i32 %13, ptr %larger, align 4, !dbg !67, !tbaa !9
  %14 = load ptr, ptr %a.addr, align 8, !dbg !68, !tbaa !30
  %15 = load i32, ptr %j, align 4, !dbg !69, !tbaa !9
  %add12 = add nsw i32 %15, 1, !dbg !70
  %idxprom13 = sext i32 %add12 to i64, !dbg !68
  %arrayidx14 = getelementptr inbounds i32, ptr %14, i64 %idxprom13, !dbg !68
  %16 = load i32, ptr %arrayidx14, align 4, !dbg !71, !tbaa !9
  %17 = load ptr, ptr %a.addr, align 8, !dbg !72, !tbaa !30
  %18 = load i32, ptr %j, align 4, !dbg !73, !tbaa !9
  %idxprom15 = sext i32 %18 to i64, !dbg !72
  %arrayidx16 = getelementptr inbounds i32, ptr %17, i64 %idxprom15, !dbg !72
  store i32 %16, ptr %arrayidx16, align 4, !dbg !74, !tbaa !9
  %19 = load i32, ptr %larger, align 4, !dbg !75, !tbaa !9
  %20 = load ptr, ptr %a.addr, align 8, !dbg !76, !tbaa !30
  %21 = load i32, ptr %j, align 4, !dbg !77, !tbaa !9
  %add17 = add nsw i32 %21, 1, !dbg !78
  %idxprom18 = sext i32 %add17 to i64, !dbg !76
  %arrayidx19 = getelementptr inbounds i32, ptr %20, i64 %idxprom18, !dbg !76
  store i32 %19, ptr %arrayidx19, align 4, !dbg !79, !tbaa !9
  call void @llvm.lifetime.end.p0(ptr %larger) #2, !dbg !80
  br label %if.end, !dbg !81

if.end:                                           ; preds = %if.then, %for.body6
  br label %for.inc, !dbg !82

for.inc:                                          ; preds = %if.end
  %22 = load i32, ptr %j, align 4, !dbg !83, !tbaa !9
  %inc = add nsw i32 %22, 1, !dbg !84
  store i32 %inc, ptr %j, align 4, !dbg !85, !tbaa !9
  br label %for.cond1, !dbg !54, !llvm.loop !86

for.end:                                          ; preds = %for.cond.cleanup5
  br label %for.inc20, !dbg !91

for.inc20:                                        ; preds = %for.end
  %23 = load i32, ptr %i, align 4, !dbg !92, !tbaa !9
  %inc21 = add nsw i32 %23, 1, !dbg !93
  store i32 %inc21, ptr %i, align 4, !dbg !94, !tbaa !9
  br label %for.cond, !dbg !43, !llvm.loop !95

for.end22:                                        ; preds = %for.cond.cleanup
  ret void, !dbg !98
}

; Function Attrs: nocallback nofree nosync nounwind willreturn memory(argmem: readwrite)
declare void @llvm.lifetime.start.p0(ptr captures(none)) #1

; Function Attrs: nocallback nofree nosync nounwind willreturn memory(argmem: readwrite)
declare void @llvm.lifetime.end.p0(ptr captures(none)) #1

; Function Attrs: nounwind uwtable
define dso_local i32 @bit_length(i32 noundef %x) #0 !dbg !99 {
entry:
  %x.addr = alloca i32, align 4
  %bits = alloca i32, align 4
  store i32 %x, ptr %x.addr, align 4, !tbaa !9
    #dbg_declare(ptr %x.addr, !104, !DIExpression(), !106)
  call void @llvm.lifetime.start.p0(ptr %bits) #2, !dbg !107
    #dbg_declare(ptr %bits, !105, !DIExpression(), !108)
  store i32 0, ptr %bits, align 4, !dbg !109, !tbaa !9
  br label %while.cond, !dbg !110

while.cond:                                       ; preds = %while.body, %entry
  %0 = load i32, ptr %x.addr, align 4, !dbg !111, !tbaa !9
  %tobool = icmp ne i32 %0, 0, !dbg !112
  br i1 %tobool, label %while.body, label %while.end, !dbg !113

while.body:                                       ; preds = %while.cond
  %1 = load i32, ptr %x.addr, align 4, !dbg !114, !tbaa !9
  %shr = lshr i32 %1, 1, !dbg !116
  store i32 %shr, ptr %x.addr, align 4, !dbg !117, !tbaa !9
  %2 = load i32, ptr %bits, align 4, !dbg !118, !tbaa !9
  %inc = add nsw i32 %2, 1, !dbg !119
  store i32 %inc, ptr %bits, align 4, !dbg !120, !tbaa !9
  br label %while.cond, !dbg !110, !llvm.loop !121

while.end:                                        ; preds = %while.cond
  %3 = load i32, ptr %bits, align 4, !dbg !123, !tbaa !9
  call void @llvm.lifetime.end.p0(ptr %bits) #2, !dbg !124
  ret i32 %3, !dbg !125
}

; Function Attrs: nounwind uwtable
define dso_local i32 @send_all(i32 noundef %packets, i32 noundef %retries, ptr noundef %acknowledged) #0 !dbg !126 {
entry:
  %retval = alloca i32, align 4
  %packets.addr = alloca i32, align 4
  %retries.addr = alloca i32, align 4
  %acknowledged.addr = alloca ptr, align 8
  %left = alloca i32, align 4
  %cleanup.dest.slot = alloca i32, align 4
  store i32 %packets, ptr %packets.addr, align 4, !tbaa !9
    #dbg_declare(ptr %packets.addr, !133, !DIExpression(), !137)
  store i32 %retries, ptr %retries.addr, align 4, !tbaa !9
    #dbg_declare(ptr %retries.addr, !134, !DIExpression(), !138)
  store ptr %acknowledged, ptr %acknowledged.addr, align 8, !tbaa !30
    #dbg_declare(ptr %acknowledged.addr, !135, !DIExpression(), !139)
  call void @llvm.lifetime.start.p0(ptr %left) #2, !dbg !140
    #dbg_declare(ptr %left, !136, !DIExpression(), !141)
  %0 = load i32, ptr %retries.addr, align 4, !dbg !142, !tbaa !9
  store i32 %0, ptr %left, align 4, !dbg !143, !tbaa !9
  br label %while.cond, !dbg !144

while.cond:                                       ; preds = %if.end4, %entry
  %1 = load i32, ptr %packets.addr, align 4, !dbg !145, !tbaa !9
  %cmp = icmp sgt i32 %1, 0, !dbg !146
  br i1 %cmp, label %while.body, label %while.end, !dbg !147

while.body:                                       ; preds = %while.cond
  %2 = load ptr, ptr %acknowledged.addr, align 8, !dbg !148, !tbaa !30
  %3 = load volatile i32, ptr %2, align 4, !dbg !151, !tbaa !9
  %tobool = icmp ne i32 %3, 0, !dbg !152
  br i1 %tobool, label %if.then, label %if.else, !dbg !153

if.then:                                          ; preds = %while.body
  %4 = load i32, ptr %packets.addr, align 4, !dbg !154, !tbaa !9
  %dec = add nsw i32 %4, -1, !dbg !156
  store i32 %dec, ptr %packets.addr, align 4, !dbg !157, !tbaa !9
  %5 = load i32, ptr %retries.addr, align 4, !dbg !158, !tbaa !9
  store i32 %5, ptr %left, align 4, !dbg !159, !tbaa !9
  br label %if.end4, !dbg !160

if.else:                                          ; preds = %while.body
  %6 = load i32, ptr %left, align 4, !dbg !161, !tbaa !9
  %dec1 = add nsw i32 %6, -1, !dbg !163
  store i32 %dec1, ptr %left, align 4, !dbg !164, !tbaa !9
  %cmp2 = icmp sle i32 %6, 0, !dbg !165
  br i1 %cmp2, label %if.then3, label %if.end, !dbg !166

if.then3:                                         ; preds = %if.else
  store i32 -1, ptr %retval, align 4, !dbg !167
  store i32 1, ptr %cleanup.dest.slot, align 4
  br label %cleanup, !dbg !167

if.end:                                           ; preds = %if.else
  br label %if.end4

if.end4:                                          ; preds = %if.end, %if.then
  br label %while.cond, !dbg !144, !llvm.loop !169

while.end:                                        ; preds = %while.cond
  store i32 0, ptr %retval, align 4, !dbg !171
  store i32 1, ptr %cleanup.dest.slot, align 4
  br label %cleanup, !dbg !171

cleanup:                                          ; preds = %while.end, %if.then3
  call void @llvm.lifetime.end.p0(ptr %left) #2, !dbg !172
  %7 = load i32, ptr %retval, align 4, !dbg !173
  ret i32 %7, !dbg !174
}

; Function Attrs: nounwind uwtable
define dso_local i32 @length(ptr noundef %p) #0 !dbg !175 {
entry:
  %p.addr = alloca ptr, align 8
  %count = alloca i32, align 4
  store ptr %p, ptr %p.addr, align 8, !tbaa !187
    #dbg_declare(ptr %p.addr, !185, !DIExpression(), !189)
  call void @llvm.lifetime.start.p0(ptr %count) #2, !dbg !190
    #dbg_declare(ptr %count, !186, !DIExpression(), !191)
  store i32 0, ptr %count, align 4, !dbg !192, !tbaa !9
  br label %for.cond, !dbg !193

for.cond:                                         ; preds = %for.inc, %entry
  %0 = load ptr, ptr %p.addr, align 8, !dbg !194, !tbaa !187
  %tobool = icmp ne ptr %0, null, !dbg !197
  br i1 %tobool, label %for.body, label %for.end, !dbg !198

for.body:                                         ; preds = %for.cond
  %1 = load i32, ptr %count, align 4, !dbg !199, !tbaa !9
  %inc = add nsw i32 %1, 1, !dbg !200
  store i32 %inc, ptr %count, align 4, !dbg !201, !tbaa !9
  br label %for.inc, !dbg !202

for.inc:                                          ; preds = %for.body
  %2 = load ptr, ptr %p.addr, align 8, !dbg !203, !tbaa !187
  %next = getelementptr inbounds nuw %struct.node, ptr %2, i32 0, i32 0, !dbg !204
  %3 = load ptr, ptr %next, align 8, !dbg !205, !tbaa !206
  store ptr %3, ptr %p.addr, align 8, !dbg !208, !tbaa !187
  br label %for.cond, !dbg !209, !llvm.loop !210

for.end:                                          ; preds = %for.cond
  %4 = load i32, ptr %count, align 4, !dbg !213, !tbaa !9
  call void @llvm.lifetime.end.p0(ptr %count) #2, !dbg !214
  ret i32 %4, !dbg !215
}

; Function Attrs: nounwind uwtable
define dso_local i32 @checksum(ptr noundef %data, i32 noundef %size) #0 !dbg !216 {
entry:
  %data.addr = alloca ptr, align 8
  %size.addr = alloca i32, align 4
  %sum = alloca i32, align 4
  %i = alloca i8, align 1
  store ptr %data, ptr %data.addr, align 8, !tbaa !228
    #dbg_declare(ptr %data.addr, !223, !DIExpression(), !230)
  store i32 %size, ptr %size.addr, align 4, !tbaa !9
    #dbg_declare(ptr %size.addr, !224, !DIExpression(), !231)
  call void @llvm.lifetime.start.p0(ptr %sum) #2, !dbg !232
    #dbg_declare(ptr %sum, !225, !DIExpression(), !233)
  store i32 0, ptr %sum, align 4, !dbg !234, !tbaa !9
  call void @llvm.lifetime.start.p0(ptr %i) #2, !dbg !235
    #dbg_declare(ptr %i, !226, !DIExpression(), !236)
  store i8 0, ptr %i, align 1, !dbg !237, !tbaa !238
  br label %for.cond, !dbg !235

for.cond:                                         ; preds = %for.inc, %entry
  %0 = load i8, ptr %i, align 1, !dbg !239, !tbaa !238
  %conv = zext i8 %0 to i32, !dbg !239
  %1 = load i32, ptr %size.addr, align 4, !dbg !241, !tbaa !9
  %cmp = icmp slt i32 %conv, %1, !dbg !242
  br i1 %cmp, label %for.body, label %for.cond.cleanup, !dbg !243

for.cond.cleanup:                                 ; preds = %for.cond
  call void @llvm.lifetime.end.p0(ptr %i) #2, !dbg !244
  br label %for.end

for.body:                                         ; preds = %for.cond
  %2 = load ptr, ptr %data.addr, align 8, !dbg !245, !tbaa !228
  %3 = load i8, ptr %i, align 1, !dbg !246, !tbaa !238
  %idxprom = zext i8 %3 to i64, !dbg !245
  %arrayidx = getelementptr inbounds nuw i8, ptr %2, i64 %idxprom, !dbg !245
  %4 = load i8, ptr %arrayidx, align 1, !dbg !245, !tbaa !238
  %conv2 = zext i8 %4 to i32, !dbg !245
  %5 = load i32, ptr %sum, align 4, !dbg !247, !tbaa !9
  %add = add i32 %5, %conv2, !dbg !248
  store i32 %add, ptr %sum, align 4, !dbg !249, !tbaa !9
  br label %for.inc, !dbg !250

for.inc:                                          ; preds = %for.body
  %6 = load i8, ptr %i, align 1, !dbg !251, !tbaa !238
  %inc = add i8 %6, 1, !dbg !252
  store i8 %inc, ptr %i, align 1, !dbg !253, !tbaa !238
  br label %for.cond, !dbg !244, !llvm.loop !254

for.end:                                          ; preds = %for.cond.cleanup
  %7 = load i32, ptr %sum, align 4, !dbg !257, !tbaa !9
  call void @llvm.lifetime.end.p0(ptr %sum) #2, !dbg !258
  ret i32 %7, !dbg !259
}

attributes #0 = { nounwind uwtable "min-legal-vector-width"="0" "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #1 = { nocallback nofree nosync nounwind willreturn memory(argmem: readwrite) }
attributes #2 = { nounwind }

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2, !3, !4, !5, !6, !7}
!llvm.ident = !{!8}
!llvm.errno.tbaa = !{!9}

!0 = distinct !DICompileUnit(language: DW_LANG_C11, file: !1, producer: "Debian clang version 22.1.8 (1~deb12u1)", isOptimized: true, runtimeVersion: 0, emissionKind: FullDebug, splitDebugInlining: false, nameTableKind: None)
!1 = !DIFile(filename: "demo.c", directory: ".", checksumkind: CSK_MD5, checksum: "879c6ccf5106837a75c32489847cd426")
!2 = !{i32 7, !"Dwarf Version", i32 5}
!3 = !{i32 2, !"Debug Info Version", i32 3}
!4 = !{i32 1, !"wchar_size", i32 4}
!5 = !{i32 8, !"PIC Level", i32 2}
!6 = !{i32 7, !"PIE Level", i32 2}
!7 = !{i32 7, !"uwtable", i32 2}
!8 = !{!"Debian clang version 22.1.8 (1~deb12u1)"}
!9 = !{!10, !10, i64 0}
!10 = !{!"int", !11, i64 0}
!11 = !{!"omnipotent char", !12, i64 0}
!12 = !{!"Simple C/C++ TBAA"}
!13 = distinct !DISubprogram(name: "bubble_sort", scope: !1, file: !1, line: 4, type: !14, scopeLine: 4, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !18, keyInstructions: true)
!14 = !DISubroutineType(types: !15)
!15 = !{null, !16, !17}
!16 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !17, size: 64)
!17 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!18 = !{!19, !20, !21, !23, !26}
!19 = !DILocalVariable(name: "a", arg: 1, scope: !13, file: !1, line: 4, type: !16)
!20 = !DILocalVariable(name: "n", arg: 2, scope: !13, file: !1, line: 4, type: !17)
!21 = !DILocalVariable(name: "i", scope: !22, file: !1, line: 5, type: !17)
!22 = distinct !DILexicalBlock(scope: !13, file: !1, line: 5, column: 3)
!23 = !DILocalVariable(name: "j", scope: !24, file: !1, line: 6, type: !17)
!24 = distinct !DILexicalBlock(scope: !25, file: !1, line: 6, column: 5)
!25 = distinct !DILexicalBlock(scope: !22, file: !1, line: 5, column: 3)
!26 = !DILocalVariable(name: "larger", scope: !27, file: !1, line: 8, type: !17)
!27 = distinct !DILexicalBlock(scope: !28, file: !1, line: 7, column: 28)
!28 = distinct !DILexicalBlock(scope: !29, file: !1, line: 7, column: 11)
!29 = distinct !DILexicalBlock(scope: !24, file: !1, line: 6, column: 5)
!30 = !{!31, !31, i64 0}
!31 = !{!"p1 int", !32, i64 0}
!32 = !{!"any pointer", !11, i64 0}
!33 = !DILocation(line: 4, column: 23, scope: !13)
!34 = !DILocation(line: 4, column: 30, scope: !13)
!35 = !DILocation(line: 5, column: 8, scope: !22)
!36 = !DILocation(line: 5, column: 12, scope: !22)
!37 = !DILocation(line: 5, column: 12, scope: !22, atomGroup: 1, atomRank: 1)
!38 = !DILocation(line: 5, column: 19, scope: !25)
!39 = !DILocation(line: 5, column: 23, scope: !25)
!40 = !DILocation(line: 5, column: 25, scope: !25)
!41 = !DILocation(line: 5, column: 21, scope: !25, atomGroup: 2, atomRank: 1)
!42 = !DILocation(line: 5, column: 3, scope: !22, atomGroup: 3, atomRank: 1)
!43 = !DILocation(line: 5, column: 3, scope: !25)
!44 = !DILocation(line: 6, column: 10, scope: !24)
!45 = !DILocation(line: 6, column: 14, scope: !24)
!46 = !DILocation(line: 6, column: 14, scope: !24, atomGroup: 4, atomRank: 1)
!47 = !DILocation(line: 6, column: 21, scope: !29)
!48 = !DILocation(line: 6, column: 25, scope: !29)
!49 = !DILocation(line: 6, column: 29, scope: !29)
!50 = !DILocation(line: 6, column: 27, scope: !29)
!51 = !DILocation(line: 6, column: 31, scope: !29)
!52 = !DILocation(line: 6, column: 23, scope: !29, atomGroup: 5, atomRank: 1)
!53 = !DILocation(line: 6, column: 5, scope: !24, atomGroup: 6, atomRank: 1)
!54 = !DILocation(line: 6, column: 5, scope: !29)
!55 = !DILocation(line: 7, column: 11, scope: !28)
!56 = !DILocation(line: 7, column: 13, scope: !28)
!57 = !DILocation(line: 7, column: 18, scope: !28)
!58 = !DILocation(line: 7, column: 20, scope: !28)
!59 = !DILocation(line: 7, column: 22, scope: !28)
!60 = !DILocation(line: 7, column: 16, scope: !28, atomGroup: 7, atomRank: 2)
!61 = !DILocation(line: 7, column: 16, scope: !28, atomGroup: 7, atomRank: 1)
!62 = !DILocation(line: 8, column: 9, scope: !27)
!63 = !DILocation(line: 8, column: 13, scope: !27)
!64 = !DILocation(line: 8, column: 22, scope: !27)
!65 = !DILocation(line: 8, column: 24, scope: !27)
!66 = !DILocation(line: 8, column: 22, scope: !27, atomGroup: 8, atomRank: 2)
!67 = !DILocation(line: 8, column: 13, scope: !27, atomGroup: 8, atomRank: 1)
!68 = !DILocation(line: 9, column: 16, scope: !27)
!69 = !DILocation(line: 9, column: 18, scope: !27)
!70 = !DILocation(line: 9, column: 20, scope: !27)
!71 = !DILocation(line: 9, column: 16, scope: !27, atomGroup: 9, atomRank: 2)
!72 = !DILocation(line: 9, column: 9, scope: !27)
!73 = !DILocation(line: 9, column: 11, scope: !27)
!74 = !DILocation(line: 9, column: 14, scope: !27, atomGroup: 9, atomRank: 1)
!75 = !DILocation(line: 10, column: 20, scope: !27, atomGroup: 10, atomRank: 2)
!76 = !DILocation(line: 10, column: 9, scope: !27)
!77 = !DILocation(line: 10, column: 11, scope: !27)
!78 = !DILocation(line: 10, column: 13, scope: !27)
!79 = !DILocation(line: 10, column: 18, scope: !27, atomGroup: 10, atomRank: 1)
!80 = !DILocation(line: 11, column: 7, scope: !28)
!81 = !DILocation(line: 11, column: 7, scope: !27)
!82 = !DILocation(line: 7, column: 25, scope: !28, atomGroup: 12, atomRank: 1)
!83 = !DILocation(line: 6, column: 37, scope: !29)
!84 = !DILocation(line: 6, column: 37, scope: !29, atomGroup: 11, atomRank: 2)
!85 = !DILocation(line: 6, column: 37, scope: !29, atomGroup: 11, atomRank: 1)
!86 = distinct !{!86, !87, !88, !89, !90}
!87 = !DILocation(line: 6, column: 5, scope: !24)
!88 = !DILocation(line: 11, column: 7, scope: !24)
!89 = !{!"llvm.loop.mustprogress"}
!90 = !{!"llvm.loop.unroll.disable"}
!91 = !DILocation(line: 11, column: 7, scope: !24, atomGroup: 14, atomRank: 1)
!92 = !DILocation(line: 5, column: 31, scope: !25)
!93 = !DILocation(line: 5, column: 31, scope: !25, atomGroup: 13, atomRank: 2)
!94 = !DILocation(line: 5, column: 31, scope: !25, atomGroup: 13, atomRank: 1)
!95 = distinct !{!95, !96, !97, !89, !90}
!96 = !DILocation(line: 5, column: 3, scope: !22)
!97 = !DILocation(line: 11, column: 7, scope: !22)
!98 = !DILocation(line: 12, column: 1, scope: !13, atomGroup: 15, atomRank: 1)
!99 = distinct !DISubprogram(name: "bit_length", scope: !1, file: !1, line: 15, type: !100, scopeLine: 15, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !103, keyInstructions: true)
!100 = !DISubroutineType(types: !101)
!101 = !{!17, !102}
!102 = !DIBasicType(name: "unsigned int", size: 32, encoding: DW_ATE_unsigned)
!103 = !{!104, !105}
!104 = !DILocalVariable(name: "x", arg: 1, scope: !99, file: !1, line: 15, type: !102)
!105 = !DILocalVariable(name: "bits", scope: !99, file: !1, line: 16, type: !17)
!106 = !DILocation(line: 15, column: 25, scope: !99)
!107 = !DILocation(line: 16, column: 3, scope: !99)
!108 = !DILocation(line: 16, column: 7, scope: !99)
!109 = !DILocation(line: 16, column: 7, scope: !99, atomGroup: 1, atomRank: 1)
!110 = !DILocation(line: 17, column: 3, scope: !99)
!111 = !DILocation(line: 17, column: 10, scope: !99)
!112 = !DILocation(line: 17, column: 3, scope: !99, atomGroup: 2, atomRank: 1)
!113 = !DILocation(line: 17, column: 3, scope: !99, atomGroup: 3, atomRank: 1)
!114 = !DILocation(line: 18, column: 7, scope: !115)
!115 = distinct !DILexicalBlock(scope: !99, file: !1, line: 17, column: 13)
!116 = !DILocation(line: 18, column: 7, scope: !115, atomGroup: 4, atomRank: 2)
!117 = !DILocation(line: 18, column: 7, scope: !115, atomGroup: 4, atomRank: 1)
!118 = !DILocation(line: 19, column: 9, scope: !115)
!119 = !DILocation(line: 19, column: 9, scope: !115, atomGroup: 5, atomRank: 2)
!120 = !DILocation(line: 19, column: 9, scope: !115, atomGroup: 5, atomRank: 1)
!121 = distinct !{!121, !110, !122, !89, !90}
!122 = !DILocation(line: 20, column: 3, scope: !99)
!123 = !DILocation(line: 21, column: 10, scope: !99, atomGroup: 7, atomRank: 2)
!124 = !DILocation(line: 22, column: 1, scope: !99)
!125 = !DILocation(line: 21, column: 3, scope: !99, atomGroup: 7, atomRank: 1)
!126 = distinct !DISubprogram(name: "send_all", scope: !1, file: !1, line: 25, type: !127, scopeLine: 25, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !132, keyInstructions: true)
!127 = !DISubroutineType(types: !128)
!128 = !{!17, !17, !17, !129}
!129 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !130, size: 64)
!130 = !DIDerivedType(tag: DW_TAG_const_type, baseType: !131)
!131 = !DIDerivedType(tag: DW_TAG_volatile_type, baseType: !17)
!132 = !{!133, !134, !135, !136}
!133 = !DILocalVariable(name: "packets", arg: 1, scope: !126, file: !1, line: 25, type: !17)
!134 = !DILocalVariable(name: "retries", arg: 2, scope: !126, file: !1, line: 25, type: !17)
!135 = !DILocalVariable(name: "acknowledged", arg: 3, scope: !126, file: !1, line: 25, type: !129)
!136 = !DILocalVariable(name: "left", scope: !126, file: !1, line: 26, type: !17)
!137 = !DILocation(line: 25, column: 18, scope: !126)
!138 = !DILocation(line: 25, column: 31, scope: !126)
!139 = !DILocation(line: 25, column: 60, scope: !126)
!140 = !DILocation(line: 26, column: 3, scope: !126)
!141 = !DILocation(line: 26, column: 7, scope: !126)
!142 = !DILocation(line: 26, column: 14, scope: !126, atomGroup: 1, atomRank: 2)
!143 = !DILocation(line: 26, column: 7, scope: !126, atomGroup: 1, atomRank: 1)
!144 = !DILocation(line: 27, column: 3, scope: !126)
!145 = !DILocation(line: 27, column: 10, scope: !126)
!146 = !DILocation(line: 27, column: 18, scope: !126, atomGroup: 2, atomRank: 1)
!147 = !DILocation(line: 27, column: 3, scope: !126, atomGroup: 3, atomRank: 1)
!148 = !DILocation(line: 28, column: 10, scope: !149)
!149 = distinct !DILexicalBlock(scope: !150, file: !1, line: 28, column: 9)
!150 = distinct !DILexicalBlock(scope: !126, file: !1, line: 27, column: 23)
!151 = !DILocation(line: 28, column: 9, scope: !149)
!152 = !DILocation(line: 28, column: 9, scope: !149, atomGroup: 4, atomRank: 2)
!153 = !DILocation(line: 28, column: 9, scope: !149, atomGroup: 4, atomRank: 1)
!154 = !DILocation(line: 29, column: 14, scope: !155)
!155 = distinct !DILexicalBlock(scope: !149, file: !1, line: 28, column: 24)
!156 = !DILocation(line: 29, column: 14, scope: !155, atomGroup: 5, atomRank: 2)
!157 = !DILocation(line: 29, column: 14, scope: !155, atomGroup: 5, atomRank: 1)
!158 = !DILocation(line: 30, column: 14, scope: !155, atomGroup: 6, atomRank: 2)
!159 = !DILocation(line: 30, column: 12, scope: !155, atomGroup: 6, atomRank: 1)
!160 = !DILocation(line: 31, column: 5, scope: !155)
!161 = !DILocation(line: 31, column: 20, scope: !162)
!162 = distinct !DILexicalBlock(scope: !149, file: !1, line: 31, column: 16)
!163 = !DILocation(line: 31, column: 20, scope: !162, atomGroup: 7, atomRank: 2)
!164 = !DILocation(line: 31, column: 20, scope: !162, atomGroup: 7, atomRank: 1)
!165 = !DILocation(line: 31, column: 23, scope: !162, atomGroup: 8, atomRank: 2)
!166 = !DILocation(line: 31, column: 23, scope: !162, atomGroup: 8, atomRank: 1)
!167 = !DILocation(line: 32, column: 7, scope: !168, atomGroup: 9, atomRank: 1)
!168 = distinct !DILexicalBlock(scope: !162, file: !1, line: 31, column: 29)
!169 = distinct !{!169, !144, !170, !89, !90}
!170 = !DILocation(line: 34, column: 3, scope: !126)
!171 = !DILocation(line: 35, column: 3, scope: !126, atomGroup: 10, atomRank: 1)
!172 = !DILocation(line: 36, column: 1, scope: !126)
!173 = !DILocation(line: 36, column: 1, scope: !126, atomGroup: 11, atomRank: 2)
!174 = !DILocation(line: 36, column: 1, scope: !126, atomGroup: 11, atomRank: 1)
!175 = distinct !DISubprogram(name: "length", scope: !1, file: !1, line: 43, type: !176, scopeLine: 43, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !184, keyInstructions: true)
!176 = !DISubroutineType(types: !177)
!177 = !{!17, !178}
!178 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !179, size: 64)
!179 = !DIDerivedType(tag: DW_TAG_const_type, baseType: !180)
!180 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "node", file: !1, line: 39, size: 64, elements: !181)
!181 = !{!182}
!182 = !DIDerivedType(tag: DW_TAG_member, name: "next", scope: !180, file: !1, line: 40, baseType: !183, size: 64)
!183 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !180, size: 64)
!184 = !{!185, !186}
!185 = !DILocalVariable(name: "p", arg: 1, scope: !175, file: !1, line: 43, type: !178)
!186 = !DILocalVariable(name: "count", scope: !175, file: !1, line: 44, type: !17)
!187 = !{!188, !188, i64 0}
!188 = !{!"p1 _ZTS4node", !32, i64 0}
!189 = !DILocation(line: 43, column: 31, scope: !175)
!190 = !DILocation(line: 44, column: 3, scope: !175)
!191 = !DILocation(line: 44, column: 7, scope: !175)
!192 = !DILocation(line: 44, column: 7, scope: !175, atomGroup: 1, atomRank: 1)
!193 = !DILocation(line: 45, column: 3, scope: !175)
!194 = !DILocation(line: 45, column: 10, scope: !195)
!195 = distinct !DILexicalBlock(scope: !196, file: !1, line: 45, column: 3)
!196 = distinct !DILexicalBlock(scope: !175, file: !1, line: 45, column: 3)
!197 = !DILocation(line: 45, column: 3, scope: !196, atomGroup: 2, atomRank: 1)
!198 = !DILocation(line: 45, column: 3, scope: !196, atomGroup: 3, atomRank: 1)
!199 = !DILocation(line: 46, column: 10, scope: !195)
!200 = !DILocation(line: 46, column: 10, scope: !195, atomGroup: 4, atomRank: 2)
!201 = !DILocation(line: 46, column: 10, scope: !195, atomGroup: 4, atomRank: 1)
!202 = !DILocation(line: 46, column: 5, scope: !195, atomGroup: 6, atomRank: 1)
!203 = !DILocation(line: 45, column: 17, scope: !195)
!204 = !DILocation(line: 45, column: 20, scope: !195)
!205 = !DILocation(line: 45, column: 20, scope: !195, atomGroup: 5, atomRank: 2)
!206 = !{!207, !188, i64 0}
!207 = !{!"node", !188, i64 0}
!208 = !DILocation(line: 45, column: 15, scope: !195, atomGroup: 5, atomRank: 1)
!209 = !DILocation(line: 45, column: 3, scope: !195)
!210 = distinct !{!210, !211, !212, !89, !90}
!211 = !DILocation(line: 45, column: 3, scope: !196)
!212 = !DILocation(line: 46, column: 10, scope: !196)
!213 = !DILocation(line: 47, column: 10, scope: !175, atomGroup: 8, atomRank: 2)
!214 = !DILocation(line: 48, column: 1, scope: !175)
!215 = !DILocation(line: 47, column: 3, scope: !175, atomGroup: 8, atomRank: 1)
!216 = distinct !DISubprogram(name: "checksum", scope: !1, file: !1, line: 51, type: !217, scopeLine: 51, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !222, keyInstructions: true)
!217 = !DISubroutineType(types: !218)
!218 = !{!102, !219, !17}
!219 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !220, size: 64)
!220 = !DIDerivedType(tag: DW_TAG_const_type, baseType: !221)
!221 = !DIBasicType(name: "unsigned char", size: 8, encoding: DW_ATE_unsigned_char)
!222 = !{!223, !224, !225, !226}
!223 = !DILocalVariable(name: "data", arg: 1, scope: !216, file: !1, line: 51, type: !219)
!224 = !DILocalVariable(name: "size", arg: 2, scope: !216, file: !1, line: 51, type: !17)
!225 = !DILocalVariable(name: "sum", scope: !216, file: !1, line: 52, type: !102)
!226 = !DILocalVariable(name: "i", scope: !227, file: !1, line: 53, type: !221)
!227 = distinct !DILexicalBlock(scope: !216, file: !1, line: 53, column: 3)
!228 = !{!229, !229, i64 0}
!229 = !{!"p1 omnipotent char", !32, i64 0}
!230 = !DILocation(line: 51, column: 40, scope: !216)
!231 = !DILocation(line: 51, column: 50, scope: !216)
!232 = !DILocation(line: 52, column: 3, scope: !216)
!233 = !DILocation(line: 52, column: 12, scope: !216)
!234 = !DILocation(line: 52, column: 12, scope: !216, atomGroup: 1, atomRank: 1)
!235 = !DILocation(line: 53, column: 8, scope: !227)
!236 = !DILocation(line: 53, column: 22, scope: !227)
!237 = !DILocation(line: 53, column: 22, scope: !227, atomGroup: 2, atomRank: 1)
!238 = !{!11, !11, i64 0}
!239 = !DILocation(line: 53, column: 29, scope: !240)
!240 = distinct !DILexicalBlock(scope: !227, file: !1, line: 53, column: 3)
!241 = !DILocation(line: 53, column: 33, scope: !240)
!242 = !DILocation(line: 53, column: 31, scope: !240, atomGroup: 3, atomRank: 1)
!243 = !DILocation(line: 53, column: 3, scope: !227, atomGroup: 4, atomRank: 1)
!244 = !DILocation(line: 53, column: 3, scope: !240)
!245 = !DILocation(line: 54, column: 12, scope: !240)
!246 = !DILocation(line: 54, column: 17, scope: !240)
!247 = !DILocation(line: 54, column: 9, scope: !240)
!248 = !DILocation(line: 54, column: 9, scope: !240, atomGroup: 5, atomRank: 2)
!249 = !DILocation(line: 54, column: 9, scope: !240, atomGroup: 5, atomRank: 1)
!250 = !DILocation(line: 54, column: 5, scope: !240, atomGroup: 7, atomRank: 1)
!251 = !DILocation(line: 53, column: 40, scope: !240)
!252 = !DILocation(line: 53, column: 40, scope: !240, atomGroup: 6, atomRank: 2)
!253 = !DILocation(line: 53, column: 40, scope: !240, atomGroup: 6, atomRank: 1)
!254 = distinct !{!254, !255, !256, !89, !90}
!255 = !DILocation(line: 53, column: 3, scope: !227)
!256 = !DILocation(line: 54, column: 18, scope: !227)
!257 = !DILocation(line: 55, column: 10, scope: !216, atomGroup: 9, atomRank: 2)
!258 = !DILocation(line: 56, column: 1, scope: !216)
!259 = !DILocation(line: 55, column: 3, scope: !216, atomGroup: 9, atomRank: 1)
